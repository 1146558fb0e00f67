import type { CType } from './types';

/** As C writes it, such as `int (*)[4]`. `declarator` is what has been built around the missing name so far. */
export function typeName(type: CType, declarator = ''): string {
  const grouped = declarator.startsWith('*') ? `(${declarator})` : declarator;
  switch (type.kind) {
    case 'pointer':
      return typeName(type.target, `*${declarator}`);
    case 'array':
      return typeName(type.element, `${grouped}[${type.count ?? ''}]`);
    case 'function':
      return typeName(type.result, `${grouped}(${type.parameters.map((each) => typeName(each)).join(', ') || 'void'})`);
    case 'qualified': {
      if (type.target.kind === 'pointer') return typeName(type.target, ` ${type.name} ${declarator}`.trimEnd());
      // GCC qualifies both an array and its elements.
      const name = typeName(type.target, declarator);
      return name.startsWith(`${type.name} `) ? name : `${type.name} ${name}`;
    }
    default:
      return `${type.name} ${declarator}`.trimEnd();
  }
}
