import { field } from '../devices/declaration';

export const Fsr = {
  RD: field([31, 30], 'rw', 'Rounding: 0 nearest, 1 to zero, 2 up, 3 down', '舍入：0 最近，1 向零，2 向上，3 向下'),
  TEM: field([27, 23], 'rw', 'Exceptions that trap', '引发陷阱的异常'),
  FTT: field([16, 14], 'r', 'Cause of the last FP trap', '最近一次浮点陷阱的原因'),
  FCC: field([11, 10], 'rw', '0 equal, 1 less, 2 greater, 3 unordered', '0 相等，1 小于，2 大于，3 无序'),
  AEXC: field([9, 5], 'rw', 'Exceptions so far', '累计异常'),
  CEXC: field([4, 0], 'rw', 'Exceptions of the last operation', '最近一次运算的异常'),
};

/** Values of FTT. */
export const FloatTrap = { none: 0, ieee754: 1, unimplemented: 3, sequenceError: 4, invalidRegister: 6 } as const;
