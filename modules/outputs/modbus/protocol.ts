// MODBUS Application Protocol V1.1b3 and MODBUS Messaging on TCP/IP V1.0b, as far as a read-only server needs them.

/** Transaction, protocol and length. The length counts what follows: the unit identifier and the PDU. */
export const PREFIX_LENGTH = 6;
export const MAX_ADU_LENGTH = 260;

const PROTOCOL_OFFSET = 2;
const UNIT_OFFSET = 6;
const FUNCTION_OFFSET = 7;
const READ_REQUEST_LENGTH = 12;
const RESPONSE_HEAD_LENGTH = 9;

const MODBUS_PROTOCOL = 0;
const READ_HOLDING_REGISTERS = 3;
const READ_INPUT_REGISTERS = 4;
const MAX_QUANTITY = 125;

const EXCEPTION_FLAG = 0x80;
const ILLEGAL_FUNCTION = 1;
const ILLEGAL_DATA_ADDRESS = 2;
const ILLEGAL_DATA_VALUE = 3;
const SERVER_DEVICE_FAILURE = 4;

export interface Registers {
  readonly count: number;
  /** Fills `into` with two bytes for each register from `address` on. */
  read(address: number, into: Uint8Array): void;
  /** Told of what `read` threw. The client gets only an exception code. */
  failed(error: unknown): void;
}

/** The length of the request that starts with this prefix, or undefined if no request can have it. */
export function requestLength(prefix: Uint8Array): number | undefined {
  const length = PREFIX_LENGTH + word(prefix, 4);
  return length > FUNCTION_OFFSET && length <= MAX_ADU_LENGTH ? length : undefined;
}

/** Answers a whole request, under whatever unit identifier it names. One of another protocol gets no answer. */
export function respond(request: Uint8Array, registers: Registers): Uint8Array | undefined {
  if (word(request, PROTOCOL_OFFSET) !== MODBUS_PROTOCOL) return undefined;
  const code = request[FUNCTION_OFFSET];
  if (code !== READ_HOLDING_REGISTERS && code !== READ_INPUT_REGISTERS) return exception(request, ILLEGAL_FUNCTION);
  if (request.length !== READ_REQUEST_LENGTH) return exception(request, ILLEGAL_DATA_VALUE);
  const address = word(request, 8);
  const quantity = word(request, 10);
  if (quantity < 1 || quantity > MAX_QUANTITY) return exception(request, ILLEGAL_DATA_VALUE);
  if (address + quantity > registers.count) return exception(request, ILLEGAL_DATA_ADDRESS);
  const response = responseTo(request, RESPONSE_HEAD_LENGTH + 2 * quantity, code, 2 * quantity);
  try {
    registers.read(address, response.subarray(RESPONSE_HEAD_LENGTH));
    return response;
  } catch (error) {
    registers.failed(error);
    return exception(request, SERVER_DEVICE_FAILURE);
  }
}

function exception(request: Uint8Array, code: number): Uint8Array {
  return responseTo(request, RESPONSE_HEAD_LENGTH, request[FUNCTION_OFFSET]! | EXCEPTION_FLAG, code);
}

function responseTo(request: Uint8Array, length: number, code: number, first: number): Uint8Array {
  const response = new Uint8Array(length);
  response.set([request[0]!, request[1]!, 0, 0, 0, length - PREFIX_LENGTH, request[UNIT_OFFSET]!, code, first]);
  return response;
}

function word(bytes: Uint8Array, offset: number): number {
  return (bytes[offset]! << 8) | bytes[offset + 1]!;
}
