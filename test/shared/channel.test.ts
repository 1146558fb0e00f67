import { expect, it } from 'vitest';
import { rpcOptions } from '../../src/shared/channel';

const { serialize, deserialize } = rpcOptions({ send() {}, onMessage() {} });
const carry = (value: unknown) => deserialize!(serialize!(value));

it('carries every byte, from buffers too', () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, index) => index);
  expect(carry([bytes, Buffer.from(bytes)])).toEqual([bytes, bytes]);
});

it("carries an error's message and not its stack", () => {
  expect(serialize!(new Error('why'))).not.toContain('channel.test');
  expect(carry({ e: new Error('why') })).toEqual({ e: new Error('why') });
});
