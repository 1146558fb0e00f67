/** Every way in which the line can fail ends in recovery or in a message, and never in junk shown as data. */
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Channel } from '../../../src/main/link/channel';
import { connect } from '../../../src/main/link/connect';
import { LinkBus } from '../../../src/main/link/link-bus';
import type { BoardServer } from '../../../src/main/serve/board-server';
import { openLinkPort, parseLinkPlace } from '../../../src/main/serve/link-port';
import type { Machine } from '../../../src/sim/machine';
import { serialCable } from '../../support/serial-cable';
import { buildAssembly, temporaryFile, temporaryPath } from '../../support/toolchain';
import { attach, bench, BOARD, FAST_BAUD, listen, noise, powerOn, spoilableCable } from './bench';

// The board runs in this process, so a busy machine holds up both ends alike.
vi.stubEnv('STARBOARD_LINK_PATIENCE_MS', '200');

const RAM = 0x40000000;
const WORDS = [0x01020300, 0xc1c2c3c4, 0];
const COUNT = buildAssembly('.global _start; _start: .rept 8; inc %o0; .endr; ba,a .');

const ramOf = (machine: Machine) =>
  machine.hardware.memory.storage.words.subarray(0, (BOARD.sram.banks * BOARD.sram.bankSize) / 4);

type Spoil = (byte: number) => number[];
const SPOILS: Record<string, Spoil> = {
  lost: () => [],
  garbled: (byte) => [byte ^ 0x44],
  extra: (byte) => [0, byte],
};

/** Straight to the chip's pins, with or without the means to send a break. `spoil` picks a byte by its position. */
async function directBus(server: BoardServer, { hasBreak = true, baud = FAST_BAUD } = {}) {
  const warnings: string[] = [];
  const counts = { toBoard: 0, toHost: 0 };
  let plan: { direction: string; index: number; how: Spoil } | undefined;
  const carry = (direction: 'toBoard' | 'toHost', bytes: Uint8Array) =>
    [...bytes].flatMap((byte) =>
      counts[direction]++ === plan?.index && plan.direction === direction ? plan.how(byte) : byte,
    );
  const channel = new Channel({
    name: `serial:COM9@${baud}`,
    baudRate: baud,
    patienceMs: 120,
    async open({ onData }) {
      // Byte by byte, as a UART without a buffer hands them over.
      const deliver = (bytes: Uint8Array) =>
        carry('toHost', bytes).forEach((byte) => setImmediate(onData, Uint8Array.of(byte)));
      const plug = server.plugIn({ onData: deliver }, baud);
      return {
        write: (bytes) => void plug.write(Uint8Array.from(carry('toBoard', bytes))),
        sendBreak: async () => hasBreak && (plug.sendBreak(), true),
        close: plug.close,
      };
    },
  });
  const bus = new LinkBus(channel, (message) => warnings.push(message));
  await bus.open();
  const spoil = (direction: 'toBoard' | 'toHost', index: number, how: Spoil) => {
    plan = { direction, index: counts[direction] + index, how };
    warnings.length = 0;
  };
  return { bus, warnings, spoil };
}

describe.each(Object.entries(SPOILS))('a byte that is %s', (_, how) => {
  test.each([
    ['toBoard', 5],
    ['toHost', 8],
  ] as const)('anywhere in a read (%s) never shows as data', async (direction, length) => {
    const { server } = await powerOn();
    const { bus, spoil } = await directBus(server);
    await bus.writeWords(RAM, WORDS);
    for (let index = 0; index < length; index++) {
      spoil(direction, index, how);
      expect(await bus.readWord(RAM)).toBe(WORDS[0]);
    }
    spoil(direction, 3, how);
    expect(await bus.readChanging(RAM, 3)).toEqual(WORDS);
  });

  test('anywhere in a write is mended, and told of if any other word may have changed', async () => {
    const { server, machine } = await powerOn();
    const { bus, spoil, warnings } = await directBus(server, { hasBreak: false });
    const ram = () => Buffer.from(ramOf(machine).slice().buffer);
    for (let index = 0; index < 9; index++) {
      const value = 0x11223300 + index;
      ramOf(machine).fill(-1);
      await bus.writeWords(RAM + 0x100, [value]);
      const expected = ram();
      await bus.writeWords(RAM + 0x100, [0x77777777]);
      spoil('toBoard', index, how);
      await bus.writeWords(RAM + 0x100, [value]);
      expect(machine.peekWord(RAM + 0x100)).toBe(value);
      if (!ram().equals(expected)) expect(warnings.join()).toMatch(/another address|unknown address/);
    }
    expect(warnings[0]).toContain('the write to 0x40000100 was damaged on serial:COM9@2500000');
  });
});

describe('a load', () => {
  const image = noise(24 * 1024);
  const file = temporaryFile('noise.bin', image);
  const damages: [string, (bytes: number[]) => number[]][] = [
    ['a lost byte', (bytes) => bytes.toSpliced(1000, 1)],
    ['a garbled byte', (bytes) => bytes.with(1000, bytes[1000] ^ 1)],
    ['a garbled address', (bytes) => bytes.with(3, bytes[3] ^ 0x20)],
  ];

  test.each(damages)('with %s ends right, and warns', async (_, damage) => {
    const { target, cable, machine, warnings } = await bench();
    let bursts = 0;
    const spoiling = cable.spoilOnce('toBoard', (bytes) => bytes.length > 2000 && ++bursts === 2 && damage(bytes));
    await target.load(file, RAM);
    expect(spoiling.hasHappened).toBe(true);
    const loaded = Buffer.alloc(image.length);
    for (let at = 0; at < image.length; at += 4) loaded.writeUInt32BE(machine.peekWord(RAM + at)!, at);
    expect(loaded.equals(image)).toBe(true);
    expect(warnings().join()).toContain('may have gone to another address');
  });

  test('that can never arrive whole fails, and leaves nothing to run', async () => {
    const { target, cable } = await bench();
    cable.toBoard = (bytes) => (bytes.length > 250 && bytes[2] === 0 ? bytes.with(20, bytes[20] ^ 1) : bytes);
    await expect(target.load(file, RAM)).rejects.toThrow(/0x4000000c on tcp:.* does not keep its value/);
    await expect(target.resume()).rejects.toThrow('no program is loaded');
  });
});

describe('a step', () => {
  const isStep = (bytes: number[]) => bytes[0] === 0xc0 && bytes[1] === 0x90 && bytes[2] === 0 && bytes[6] === 1;

  test('runs once, whether its command or the answer to it is lost', async () => {
    const { target, cable } = await bench();
    await target.load(COUNT);
    await target.step();
    const command = cable.spoilOnce('toBoard', (bytes) => isStep(bytes) && bytes.slice(9));
    await target.step();
    const answer = cable.spoilOnce('toBoard', (bytes) => isStep(bytes) && bytes.slice(0, 9));
    await target.step();
    expect([command.hasHappened, answer.hasHappened]).toEqual([true, true]);
    expect((await target.registers()).integer[8]).toBe(3);
  });

  test('that is garbled into a resume halts the processor and says so', async () => {
    const { target, cable, machine } = await bench();
    await target.load(COUNT);
    cable.spoilOnce('toBoard', (bytes) => isStep(bytes) && bytes.with(6, 0));
    await expect(target.step()).rejects.toThrow('the processor is halted, but may have run on');
    expect(machine.hardware.dsu.isHalted).toBe(true);
    expect((await target.registers()).integer[8]).toBe(8);
  });
});

describe('connecting', () => {
  const leaveBehind = async (server: BoardServer, bytes: number[]) => {
    const plug = server.plugIn({ onData() {} }, FAST_BAUD);
    await plug.write(Uint8Array.of(0x55, ...bytes));
    await plug.close();
  };
  const HALF_A_WRITE = [0xff, 0x40, 0x00, 0x10, 0x00, 1, 2, 3, 4, 5];

  test('drops a half-sent write with a break', async () => {
    const { server, machine } = await powerOn();
    await leaveBehind(server, HALF_A_WRITE);
    const { warnings } = await directBus(server);
    expect([machine.peekWord(0x40001000), machine.peekWord(0x40001004), warnings]).toEqual([0x01020304, 0, []]);
  });

  test('without a break, completes a half-sent write and says so', async () => {
    const { server } = await powerOn();
    await leaveBehind(server, HALF_A_WRITE);
    const { warnings } = await directBus(server, { hasBreak: false });
    expect(warnings).toEqual([expect.stringContaining('in the middle of a write')]);
  });

  test.each([
    ['a write that has no address yet', [0xff]],
    ['half a read', [0xbf, 0x40, 0x00]],
    ['response bytes left on', [0xc0, 0x90, 0, 0, 0, 0x00, 0x06, 0x00, 0xf8]],
  ])('without a break, gets past %s and changes no RAM', async (_, bytes) => {
    const { server, machine } = await powerOn();
    const words = ramOf(machine);
    words.fill(0x12345678);
    await leaveBehind(server, bytes);
    const { bus } = await directBus(server, { hasBreak: false });
    expect(await bus.readWord(RAM)).toBe(0x12345678);
    expect(words.findIndex((word) => word !== 0x12345678)).toBe(-1);
  });

  test.each([57_600, 230_400])('at %i baud to a board locked at 115200 works, through the break', async (baud) => {
    const { server } = await powerOn();
    await (await directBus(server, { baud: 115_200 })).bus.writeWords(RAM, WORDS);
    const { bus } = await directBus(server, { baud });
    expect(await bus.readWords(RAM, 3)).toEqual(WORDS);
  });

  test('at 57600 baud to a board that stays at 115200 names the port, the rate and a reset', async () => {
    const { server } = await powerOn();
    await directBus(server, { baud: 115_200 });
    // As on a chip that locks its rate once per reset.
    Object.assign(server.machine.hardware.dsu['uart'], { searchAgain() {} });
    await expect(directBus(server, { baud: 57_600 })).rejects.toThrow(
      /serial:COM9@57600 .*at 57600 baud.* reset the board/,
    );
  });

  test('to silence names the port and the rate', async () => {
    const { ends } = await serialCable();
    await expect(attach(`serial:${ends[0]}@38400`)).rejects.toThrow(
      `no answer from serial:${ends[0]}@38400 at 38400 baud; check the power, the cable`,
    );
  });

  test.each([
    ['an echo', (bytes: Buffer) => bytes],
    ['a console', () => Buffer.from('login: ')],
    ['a line that is stuck low', () => Buffer.alloc(4)],
  ])('to %s is refused as junk', async (_, answer) => {
    const { address } = await listen((socket) => socket.on('data', (bytes: Buffer) => socket.write(answer(bytes))));
    await expect(attach(address)).rejects.toThrow(`${address} gives junk`);
  });

  test('to a port that is busy, missing or no port at all says which', async () => {
    const { ends } = await serialCable();
    const { server } = await powerOn();
    const port = await openLinkPort(server, parseLinkPlace(`serial:${ends[0]}`), { onNotice() {}, onFailure() {} });
    onTestFinished(() => port.close());
    await expect(attach(`serial:${ends[0]}`)).rejects.toThrow(`serial:${ends[0]}@115200: another program has it open`);
    await expect(attach(`serial:${temporaryPath('tty')}`)).rejects.toThrow('there is no such port; this computer has');
    await expect(attach(`serial:${temporaryFile('file', '')}`)).rejects.toThrow('it is not a serial port');
    const { address, stop } = await listen(() => {});
    stop();
    await expect(attach(address)).rejects.toThrow(`cannot open ${address}: nothing listens there`);
  });
});

describe('a pulled cable', () => {
  test('fails a run with a message, and once it is back the breakpoints still come out', async () => {
    const { target, cable, machine } = await bench();
    await target.load(COUNT);
    await target.addBreakpoint({ kind: 'code', address: RAM + 0x100 });
    await target.resume();
    cable.pull();
    expect((await target.stopped()).state).toEqual({
      kind: 'failed',
      message: expect.stringContaining(`no answer from ${cable.address}`),
    });
    cable.mend();
    await target.close();
    expect(machine.peekWord(RAM + 0x100)).toBe(0);
  });

  test('that stays out has the breakpoints named that it strands', async () => {
    const { target, cable } = await bench();
    await target.load(COUNT);
    await target.addBreakpoint({ kind: 'code', address: RAM + 4 });
    await target.resume();
    await target.stopped();
    cable.stop();
    await expect(target.close()).rejects.toThrow(/still in its memory.*0x40000004 was 0x90022001/);
  });

  test('fails a load through a serial port', async () => {
    const { ends, pull } = await serialCable();
    const { server } = await powerOn();
    const port = await openLinkPort(server, parseLinkPlace(`serial:${ends[0]}`), { onNotice() {}, onFailure() {} });
    onTestFinished(() => port.close());
    vi.stubEnv('STARBOARD_LINK_PATIENCE_MS', '1000');
    onTestFinished(() => void vi.stubEnv('STARBOARD_LINK_PATIENCE_MS', '200'));
    const { target, events } = await attach(`serial:${ends[1]}`);
    events.onLoadProgress = (done) => void (done > 0 && pull());
    await expect(target.load(temporaryFile('noise.bin', noise(65536)), RAM)).rejects.toThrow(
      `serial:${ends[1]}@115200`,
    );
  });

  test('is dialled again when a serial server has hung up', async () => {
    const { target, cable } = await bench();
    cable.hangUp();
    await expect.poll(() => target.readWords(0x80000024, 1)).toEqual([0x7277bbdd]);
  });
});

test('a write for the flash programmer that is damaged fails, and is not sent again', async () => {
  const { server } = await powerOn();
  const cable = await spoilableCable(server);
  const link = await connect(cable.address, BOARD);
  onTestFinished(() => link.close());
  let writes = 0;
  cable.toBoard = (bytes) => (bytes[0] === 0xc0 && ++writes ? bytes.slice(0, 7) : bytes);
  await expect(link.writeWords(RAM, [1], { verify: false })).rejects.toThrow('the write to 0x40000000 was damaged');
  expect(writes).toBe(1);
});
