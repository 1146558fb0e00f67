import { DSU_ASSUMPTIONS } from '../dsu/assumptions';
import type { DsuAssumptions } from '../dsu/assumptions';
import type { EdacEquations } from '../faults/edac-code';
import { PCI_ASSUMPTIONS } from '../pci/assumptions';
import type { PciAssumptions } from '../pci/assumptions';

/** What the manual leaves open and no board has yet confirmed. docs/model.md and edac.md give the grounds. */
export interface Assumptions {
  /** Extra cycles when an instruction uses a register that the one before it loaded. */
  readonly loadDelayCycles: number;
  /** An SDRAM read takes CAS + TRP and this; a write TRP and this. */
  readonly sdramOverheadCycles: number;
  readonly memoryCorrectionCycles: number;
  readonly registerCorrectionCycles: number;
  readonly edacCode: EdacEquations;
  /** In a bank of 8-bit memory: the share left for data, and the offset of the check byte of the nth word. */
  readonly checkBytes: { readonly dataShare: number; readonly offsetOf: (word: number, bankSize: number) => number };
  /** The bits that each of a cache word's or tag's four parity bits covers. */
  readonly cacheParityMasks: readonly number[];
  /** What a read gives where no memory is fitted. */
  readonly floatingBus: number;
  /** Which of PSR's reserved bits keep what is written, and what they hold after reset. */
  readonly psrSpareBits: number;
  readonly psrSpareAtReset: number;
  /** Whether reading an ancillary register that the chip lacks is illegal. If not, it reads %y. */
  readonly unknownAsrTraps: boolean;
  readonly dsu: DsuAssumptions;
  readonly pci: PciAssumptions;
}

export const BM3803_ASSUMPTIONS: Assumptions = {
  loadDelayCycles: 1,
  sdramOverheadCycles: 4,
  memoryCorrectionCycles: 1,
  registerCorrectionCycles: 4,
  edacCode: {
    masks: [0xb42e4bd1, 0x15571557, 0xa699a699, 0x38e338e3, 0xc0fcc0fc, 0xff00ff00, 0xff0000ff],
    inverted: 0x0c,
  },
  checkBytes: { dataShare: 4 / 5, offsetOf: (word, bankSize) => bankSize - 1 - word },
  cacheParityMasks: [0x000000ff, 0x0000ff00, 0x00ff0000, 0xff000000],
  floatingBus: 0,
  psrSpareBits: 0x000fc000,
  psrSpareAtReset: 0x00020000,
  unknownAsrTraps: true,
  dsu: DSU_ASSUMPTIONS,
  pci: PCI_ASSUMPTIONS,
};

/** Where LEON2's design is known to differ. */
export const LEON2_ASSUMPTIONS: Assumptions = {
  ...BM3803_ASSUMPTIONS,
  psrSpareBits: 0,
  psrSpareAtReset: 0,
  unknownAsrTraps: false,
  dsu: { ...DSU_ASSUMPTIONS, showsRunningPc: true },
};
