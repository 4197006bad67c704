// Reads the MCAP file of `myotis simulate --record` through its index, with the libraries that Foxglove and Lichtblick
// use, and checks what their 3D and image panels need.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import rosmsg from "@foxglove/rosmsg";
import serialization from "@foxglove/rosmsg2-serialization";
import zstd from "@foxglove/wasm-zstd";
import { McapIndexedReader, McapStreamReader, TempBuffer } from "@mcap/core";

import { standardDefinitions } from "./standard_definitions.js";

await zstd.isLoaded;
const bytes = readFileSync(process.argv[2]);
/** @type {import("@mcap/core").DecompressHandlers} */
const decompressHandlers = { zstd: (packed, size) => zstd.decompress(packed, Number(size)) };
const reader = await McapIndexedReader.Initialize({ readable: new TempBuffer(bytes), decompressHandlers });
assert.equal(reader.header.profile, "ros2");

const channels = new Map(
  [...reader.channelsById].map(([id, { topic, schemaId, metadata }]) => {
    const schema = reader.schemasById.get(schemaId);
    assert(schema && metadata.has("offered_qos_profiles"));
    const definitions = rosmsg.parse(Buffer.from(schema.data).toString(), { ros2: true });
    const ours = new serialization.MessageReader(definitions);
    const standard = new serialization.MessageWriter(standardDefinitions(schema.name));
    return [id, { topic, type: schema.name, ours, standard, count: 0n }];
  }),
);

/** @type {Map<string, string>} */
const parents = new Map();
/** @type {Set<string>} */
const frames = new Set();
for await (const { channelId, data } of reader.readMessages({ validateCrcs: true })) {
  const channel = channels.get(channelId);
  assert(channel);
  ++channel.count;
  /** @type {any} */
  const message = channel.ours.readMessage(data);
  assert(Buffer.from(channel.standard.writeMessage(message)).equals(data), `${channel.topic} is not standard`);
  if (message.header) frames.add(message.header.frame_id);
  for (const link of message.transforms ?? []) parents.set(link.child_frame_id, link.header.frame_id);
  if (channel.type.endsWith("/Image")) assert.equal(message.data.length, message.height * message.step);
  if (channel.type.endsWith("/PointCloud2")) {
    assert.equal(message.data.length, message.height * message.row_step);
    assert.equal(message.row_step, message.width * message.point_step);
  }
}

for (const [id, { count }] of channels) assert.equal(reader.statistics?.channelMessageCounts.get(id), count);
for (let frame of frames) {
  while (parents.has(frame)) frame = parents.get(frame) ?? "";
  assert.equal(frame, "map", "a frame has no TF path to the map");
}
const topics = [...channels.values()].map(({ topic }) => topic);
for (const part of ["points", "imu", "camera0/image", "depth0/image", "depth0/camera_info", "pose", "true_pose", "map"]) {
  assert(topics.includes(`/uav1/${part}`), `/uav1/${part} is missing`);
}

const stream = new McapStreamReader({ decompressHandlers });
stream.append(bytes);
let messages = 0n;
for (let record; (record = stream.nextRecord()); ) if (record.type === "Message") ++messages;
assert(stream.done());
assert.equal(messages, reader.statistics?.messageCount);
console.log(`${messages} messages on ${topics.length} topics read as standard ROS 2 messages`);
