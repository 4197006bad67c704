// Writes the ROS 2 bags in bags/ with Foxglove's writers, with the same content as write_ros1_bags.py. Needs sqlite3.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import rosmsg from "@foxglove/rosmsg";
import serialization from "@foxglove/rosmsg2-serialization";
import zstd from "@foxglove/wasm-zstd";
import { McapWriter, TempBuffer } from "@mcap/core";

import { standardDefinitions } from "./standard_definitions.js";

/** @typedef {{topic: string, type: string, logTime: bigint, data: Uint8Array}} Logged */

const bags = fileURLToPath(new URL("bags/", import.meta.url));
const livoxType = "livox_ros_driver2/msg/CustomMsg";
const livoxDefinition = [
  "std_msgs/Header header\nuint64 timebase\nuint32 point_num\nuint8 lidar_id\nuint8[3] rsvd\n" +
    "livox_ros_driver2/CustomPoint[] points",
  "MSG: std_msgs/Header\nbuiltin_interfaces/Time stamp\nstring frame_id",
  "MSG: livox_ros_driver2/CustomPoint\nuint32 offset_time\nfloat32 x\nfloat32 y\nfloat32 z\n" +
    "uint8 reflectivity\nuint8 tag\nuint8 line",
].join(`\n${"=".repeat(80)}\n`);

/** @param {string} type */
const definitionsOf = (type) =>
  type === livoxType ? rosmsg.parse(livoxDefinition, { ros2: true }) : standardDefinitions(type);

/** @type {(topic: string, type: string, step: number, message: object) => Logged} */
const logged = (topic, type, step, message) => ({
  topic,
  type,
  logTime: BigInt(101 + step) * 1_000_000_000n,
  data: new serialization.MessageWriter(definitionsOf(type)).writeMessage(message),
});

/** @type {(step: number, frame: string) => object} */
const header = (step, frame) => ({ stamp: { sec: 100, nanosec: step * 100_000_000 }, frame_id: frame });

/** Two rows of two big-endian points. @param {number} step */
function cloud(step) {
  const data = Buffer.alloc(4 * 21);
  for (let i = 0; i < 4; ++i) {
    data.writeUInt8(10 * i, 21 * i);
    [1 + i, step, 0.5].forEach((value, axis) => data.writeFloatBE(value, 21 * i + 1 + 4 * axis));
    data.writeDoubleBE(25_000_000 * i, 21 * i + 13);
  }
  const layout = { intensity: [0, 2], x: [1, 7], y: [5, 7], z: [9, 7], timestamp: [13, 8] };
  const fields = Object.entries(layout).map(([name, [offset, datatype]]) => ({ name, offset, datatype, count: 1 }));
  const shape = { height: 2, width: 2, is_bigendian: true, point_step: 21, row_step: 42 };
  return logged("/points", "sensor_msgs/msg/PointCloud2", step, { header: header(step, "lidar"), fields, data, ...shape });
}

/** @param {number} step */
function livoxCloud(step) {
  const points = [0, 1, 2, 3].map((i) => ({ offset_time: 25_000_000 * i, x: 1 + i, y: step, z: 0.5, reflectivity: 10 * i }));
  return logged("/livox/lidar", livoxType, step, { header: header(step, "lidar"), point_num: 4, points });
}

/** @param {number} step */
const imu = (step) =>
  logged("/imu", "sensor_msgs/msg/Imu", step, {
    header: header(step, "imu"),
    orientation: { z: 0.6, w: 0.8 },
    angular_velocity: { x: 0.1, y: 0.2, z: step },
    linear_acceleration: { x: 1, y: 2, z: 9.8 },
  });

const mounts = logged("/tf_static", "tf2_msgs/msg/TFMessage", -1, {
  transforms: Object.entries({
    lidar: { translation: { x: 0.1, z: 0.3 }, rotation: { w: 1 } },
    imu: { translation: { z: 0.1 }, rotation: { x: 1, w: 0 } },
  }).map(([child, transform]) => ({ header: header(0, "base"), child_frame_id: child, transform })),
});

/** @type {(file: string, messages: Logged[], compressed: boolean) => Promise<void>} */
async function writeMcap(file, messages, compressed) {
  const writable = new TempBuffer();
  /** @param {Uint8Array} data */
  const compressChunk = (data) => ({ compression: "zstd", compressedData: zstd.compress(data) });
  const writer = new McapWriter(compressed ? { writable, chunkSize: 500, compressChunk } : { writable, useChunks: false });
  await writer.start({ profile: "ros2", library: "@mcap/core" });
  /** @type {Map<string, number>} */
  const channels = new Map();
  for (const { topic, type, logTime, data } of messages) {
    let channelId = channels.get(topic);
    if (channelId === undefined) {
      const text = Buffer.from(rosmsg.stringify(definitionsOf(type)));
      const schemaId = await writer.registerSchema({ name: type, encoding: "ros2msg", data: text });
      channelId = await writer.registerChannel({ topic, schemaId, messageEncoding: "cdr", metadata: new Map() });
      channels.set(topic, channelId);
    }
    await writer.addMessage({ channelId, sequence: 0, logTime, publishTime: logTime, data });
  }
  await writer.end();
  writeFileSync(bags + file, writable.get());
}

/** @type {(file: string, messages: Logged[]) => void} */
function writeSqlite(file, messages) {
  const topics = [...new Set(messages.map(({ topic }) => topic))];
  const rows = messages.map(({ topic, type, logTime, data }) => {
    const id = topics.indexOf(topic) + 1;
    return `INSERT OR IGNORE INTO topics VALUES (${id}, '${topic}', '${type}', 'cdr', '');
      INSERT INTO messages VALUES (NULL, ${id}, ${logTime}, x'${Buffer.from(data).toString("hex")}');`;
  });
  const input = `PRAGMA page_size = 512;
    CREATE TABLE topics (id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT, offered_qos_profiles TEXT);
    CREATE TABLE messages (id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);
    ${rows.join("\n")}`;
  rmSync(bags + file, { force: true });
  execFileSync("sqlite3", [bags + file], { input });
}

await zstd.isLoaded;
const steps = [0, 1, 2].map((step) => [...(step === 0 ? [mounts] : []), imu(step), cloud(step)]);
await writeMcap("ros2-zstd.mcap", steps.flat(), true);
await writeMcap("ros2-livox.mcap", [mounts, ...[0, 1, 2].flatMap((step) => [imu(step), livoxCloud(step)])], false);
writeSqlite("ros2.db3", steps.flat());
for (const folder of ["split-mcap", "split-db3"]) mkdirSync(bags + folder, { recursive: true });
for (const [step, number] of [1, 2, 10].entries()) {
  await writeMcap(`split-mcap/part_${number}.mcap`, steps[step], true);
  writeSqlite(`split-db3/part_${number}.db3`, steps[step]);
}
