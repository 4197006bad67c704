import common from "@foxglove/rosmsg-msgs-common";

/** @typedef {import("@foxglove/message-definition").MessageDefinition} MessageDefinition */

/**
 * ROS 2 Humble's definition of a type such as "sensor_msgs/msg/Imu", followed by those of the types within it.
 * @param {string} type
 */
export function standardDefinitions(type) {
  /** @type {Record<string, MessageDefinition>} */
  const known = common.ros2humble;
  const names = new Set([type.replace("/msg/", "/")]);
  for (const name of names) {
    for (const field of known[name].definitions) if (field.isComplex) names.add(field.type);
  }
  return [...names].map((name) => known[name]);
}
