import { defineStore } from 'pinia';
import { shallowRef } from 'vue';

export interface Question<Answer extends string = string> {
  readonly title: string;
  readonly body: string;
  /** Shown as code. */
  readonly quote?: string;
  /** Each is also the key of its label under `dialog`. The first is the main one; Cancel is always offered. */
  readonly answers: readonly Answer[];
}

export const useQuestions = defineStore('questions', () => {
  const current = shallowRef<Question>();
  let settle: ((answer?: string) => void) | undefined;

  /** Resolves to undefined when the user cancels. */
  function ask<Answer extends string>(question: Question<Answer>): Promise<Answer | undefined> {
    settle?.();
    current.value = question;
    return new Promise((resolve) => {
      settle = (given) => resolve(question.answers.find((candidate) => candidate === given));
    });
  }

  function answer(given?: string): void {
    current.value = undefined;
    settle?.(given);
  }

  return { current, ask, answer };
});
