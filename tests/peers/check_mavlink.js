// Checks our MAVLink against node-mavlink's, both ways. usage: node check_mavlink.js PATH_OF_MAVLINK_END
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { Readable } from "node:stream";
import mavlink from "node-mavlink";

const { ardupilotmega, common, minimal, standard } = mavlink;
const { MavLinkPacketParser, MavLinkPacketSplitter, MavLinkProtocolV1, MavLinkProtocolV2 } = mavlink;
/** @type {Record<number, any>} */
const registry = { ...minimal.REGISTRY, ...standard.REGISTRY, ...common.REGISTRY, ...ardupilotmega.REGISTRY };
const known = [
  minimal.Heartbeat, common.ParamRequestRead, common.ParamValue, common.AttitudeQuaternion, common.RcChannels,
  common.CommandLong, common.CommandAck, common.SetAttitudeTarget, common.HighresImu, common.TimeSync,
  common.BatteryStatus, common.ExtendedSysState, common.StatusText, common.SysStatus, common.ParamSet,
  common.HilActuatorControls, common.HilSensor, registry[148], ardupilotmega.EkfStatusReport, common.EstimatorStatus,
  common.Odometry, common.SetGpsGlobalOrigin,
];

/** @type {(mode: string, input?: string) => string[]} */
const ourEnd = (mode, input) =>
  execFileSync(process.argv[2], [mode], { input, encoding: "utf8", maxBuffer: 1 << 28 }).trim().split("\n");

let seed = 1;
/** @type {(limit: number) => number} */
const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;

/** @type {(value: unknown) => unknown} */
const comparable = (value) => (typeof value === "string" && value !== "NaN" ? value : Math.fround(Number(value)));

/**
 * As our end prints a frame: of the extensions, it reads only the battery's seconds and a text's chunks.
 * @type {(message: any, system: number, component: number) => unknown[]}
 */
function row(message, system, component) {
  /** @type {{name: string, offset: number, extension: boolean}[]} */
  const fields = [...message.constructor.FIELDS];
  const extended = message instanceof common.StatusText;
  const read = fields.filter((field) => !field.extension || extended || field.name === "timeRemaining");
  const values = read.sort((a, b) => a.offset - b.offset).flatMap((field) => message[field.name]);
  return [message.constructor.MSG_ID, system, component, ...values].map(comparable);
}

/** @type {(stream: Buffer) => unknown[][]} */
function ourRows(stream) {
  const pieces = [];
  for (let start = 0, end = 0; start < stream.length; start = end) {
    end = start + 1 + random(90);
    pieces.push(stream.subarray(start, end).toString("hex"));
  }
  return ourEnd("parse", pieces.join("\n")).map((line) => JSON.parse(line.replaceAll("nan", '"NaN"')).flat().map(comparable));
}

/** @type {(hex: string, isPx4: boolean) => Promise<any[]>} */
async function checkFlight(hex, isPx4) {
  const stream = Buffer.from(hex, "hex");
  const pieces = [];
  for (let start = 0; start < stream.length; start += 500) pieces.push(stream.subarray(start, start + 500));
  const rows = [];
  const messages = [];
  let bytes = 0;
  for await (const packet of Readable.from(pieces).pipe(new MavLinkPacketSplitter()).pipe(new MavLinkPacketParser())) {
    const message = packet.protocol.data(packet.payload, registry[packet.header.msgid]);
    messages.push(message);
    rows.push(row(message, packet.header.sysid, packet.header.compid));
    bytes += packet.buffer.length;
  }
  assert.equal(bytes, stream.length, "node-mavlink passed over some of our bytes");
  assert.deepEqual(ourRows(stream), rows);

  const flying = messages.find((message) => message instanceof common.SetAttitudeTarget && message.thrust > 0);
  assert.deepEqual([flying.bodyRollRate, flying.bodyPitchRate, flying.bodyYawRate], [0.5, -0.25, -0.125]);
  assert.equal(flying.typeMask, common.AttitudeTargetTypemask.ATTITUDE_IGNORE);
  const level = messages.filter((message) => message instanceof common.SetAttitudeTarget).reverse()[0];
  const { BODY_ROLL_RATE_IGNORE, BODY_PITCH_RATE_IGNORE, BODY_YAW_RATE_IGNORE } = common.AttitudeTargetTypemask;
  assert.equal(level.typeMask, BODY_ROLL_RATE_IGNORE | BODY_PITCH_RATE_IGNORE | BODY_YAW_RATE_IGNORE);
  const [odometry] = messages.filter((message) => message instanceof common.Odometry);
  assert.equal(odometry.frameId, isPx4 ? common.MavFrame.LOCAL_NED : common.MavFrame.LOCAL_FRD);
  assert.equal(odometry.childFrameId, common.MavFrame.BODY_FRD);
  const commands = messages.filter((message) => message instanceof common.CommandLong);
  /** @type {(id: number) => string[]} */
  const asked = (id) => [
    ...new Set(commands.filter((c) => c.command === id).map((c) => `${[c._param1, c._param2, c._param3]}`)),
  ];
  assert.deepEqual(asked(common.MavCmd.DO_SET_MODE), isPx4 ? ["1,6,0", "1,4,6"] : ["1,20,0", "1,9,0"]);
  assert.deepEqual(asked(common.MavCmd.COMPONENT_ARM_DISARM), ["0,0,0"]);
  assert.ok(asked(common.MavCmd.SET_MESSAGE_INTERVAL).includes(`${common.HighresImu.MSG_ID},5000,0`));
  return messages;
}

/** @type {(type: any) => any} */
function randomMessage(type) {
  const message = new type();
  // Half of the messages end in zeros, which the sender strips.
  const zerosFrom = random(2 * type.PAYLOAD_LENGTH);
  for (const field of type.FIELDS) {
    const number = () => {
      const any = field.type.startsWith("uint") ? random(2 ** Math.min(8 * field.size, 24)) : random(255) - 127;
      const value = field.offset < zerosFrom ? any : 0;
      return field.type.includes("64") ? BigInt(value) * 1000n : field.type.startsWith("float") ? value / 8 : value;
    };
    if (field.type === "char[]") message[field.name] = "x".repeat(random(field.length + 1));
    else message[field.name] = field.type.endsWith("[]") ? Array.from({ length: field.length }, number) : number();
  }
  return message;
}

/** @type {(count: number) => void} */
function checkTheirFrames(count) {
  const plain = new MavLinkProtocolV2(3, 4);
  const signing = new MavLinkProtocolV2(3, 4, MavLinkProtocolV2.IFLAG_SIGNED);
  const distractions = [
    () => Buffer.from(Array.from({ length: random(40) }, () => (random(4) === 0 ? 0xfd : random(256)))),
    () => plain.serialize(randomMessage(common.GpsRawInt), 0),
    () => new MavLinkProtocolV1().serialize(randomMessage(minimal.Heartbeat), 0),
    () => plain.serialize(randomMessage(common.HighresImu), 0).subarray(0, 1 + random(10)),
  ];
  const rows = [];
  const parts = [];
  for (let i = 0; i < count; ++i) {
    const message = randomMessage(known[i % known.length]);
    rows.push(row(message, 3, 4));
    parts.push(distractions[random(distractions.length)]());
    if (random(4) > 0) parts.push(plain.serialize(message, i % 256));
    else parts.push(signing.sign(signing.serialize(message, i % 256), 1, Buffer.alloc(32, 7), 1.8e12));
  }
  // A cut frame is given up only when as many bytes have come as it claimed.
  assert.deepEqual(ourRows(Buffer.concat([...parts, Buffer.alloc(300)])), rows);
}

const [px4, arduPilot] = ourEnd("fly");
const sent = [...(await checkFlight(px4, true)), ...(await checkFlight(arduPilot, false))];
const unsent = [common.StatusText, common.ParamSet, common.HilActuatorControls, common.HilSensor];
assert.deepEqual(known.filter((type) => !sent.some((message) => message instanceof type)), unsent);
const theirs = 5000;
checkTheirFrames(theirs);
console.log(`node-mavlink read all ${sent.length} of our frames, and we read all ${theirs} of its own`);
