import { Device } from '../devices/device';
import { RESET_BLOCK, RESET_KEY, RESET_REGISTERS } from './registers';

const { RESET } = RESET_REGISTERS.PCI_RESET.fields;

/** The one PCI register that is behind the APB bridge. */
export class ResetRegister extends Device<typeof RESET_REGISTERS> {
  constructor(private readonly onReset: () => void) {
    super(RESET_BLOCK, {});
  }

  override write(_name: 'PCI_RESET', value: number): void {
    if (RESET.get(value) === RESET_KEY) this.onReset();
  }
}
