#!/usr/bin/python3
"""Writes the ROS 1 bags in bags/ with ROS's own writer.

Needs Debian's python3-rosbag, python3-roslz4, python3-sensor-msgs and python3-tf2-msgs.
"""
import shutil
import struct
from pathlib import Path

import genpy
import genpy.dynamic
import rosbag
from geometry_msgs.msg import Quaternion, Transform, TransformStamped, Vector3
from sensor_msgs.msg import Imu, PointCloud2, PointField
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

BAGS = Path(__file__).parent / 'bags'
LIVOX_TYPE = 'livox_ros_driver2/CustomMsg'
LIVOX_DEFINITION = ('\n' + '=' * 80 + '\n').join([
    'std_msgs/Header header\nuint64 timebase\nuint32 point_num\nuint8 lidar_id\nuint8[3] rsvd\nCustomPoint[] points',
    'MSG: std_msgs/Header\nuint32 seq\ntime stamp\nstring frame_id',
    'MSG: livox_ros_driver2/CustomPoint\nuint32 offset_time\nfloat32 x\nfloat32 y\nfloat32 z\n'
    'uint8 reflectivity\nuint8 tag\nuint8 line'])


def header(step: int, frame: str) -> Header:
    return Header(stamp=genpy.Time(100, step * 100_000_000), frame_id=frame)


def cloud(step: int) -> PointCloud2:
    """Two padded rows of two points, with unaligned fields of mixed types."""
    fields = [PointField('t', 0, PointField.UINT32, 1), PointField('z', 5, PointField.FLOAT32, 1),
              PointField('x', 9, PointField.FLOAT64, 1), PointField('intensity', 17, PointField.UINT16, 1),
              PointField('y', 19, PointField.FLOAT32, 1)]
    points = [struct.pack('<IxfdHf', 25_000_000 * i, 0.5, 1 + i, 10 * i, step) for i in range(4)]
    data = b''.join([*points[:2], b'pad', *points[2:], b'pad'])
    return PointCloud2(header(step, '/lidar'), 2, 2, fields, False, 23, 49, data, True)


def livox_cloud(step: int) -> genpy.Message:
    types = genpy.dynamic.generate_dynamic(LIVOX_TYPE, LIVOX_DEFINITION)
    points = [types['livox_ros_driver2/CustomPoint'](25_000_000 * i, 1 + i, step, 0.5, 10 * i, 0, 0) for i in range(4)]
    return types[LIVOX_TYPE](header(step, 'lidar'), 0, len(points), 0, bytes(3), points)


def mounts() -> TFMessage:
    return TFMessage([
        TransformStamped(header(0, 'base'), 'lidar', Transform(Vector3(0.1, 0, 0.3), Quaternion(0, 0, 0, 1))),
        TransformStamped(header(0, 'base'), 'imu', Transform(Vector3(0, 0, 0.1), Quaternion(1, 0, 0, 0)))])


def write_steps(bag: rosbag.Bag, with_livox: bool = False) -> None:
    bag.write('/tf_static', mounts(), genpy.Time(100))
    for step in range(3):
        received = genpy.Time(101 + step)
        imu = Imu(header=header(step, 'imu'), orientation=Quaternion(0, 0, 0.6, 0.8),
                  angular_velocity=Vector3(0.1, 0.2, step), linear_acceleration=Vector3(1, 2, 9.8))
        bag.write('/imu', imu, received)
        bag.write('/points', cloud(step), received)
        if with_livox:
            bag.write('/livox/lidar', livox_cloud(step), received)


def main() -> None:
    for compression in ('none', 'bz2', 'lz4'):
        with rosbag.Bag(BAGS / f'ros1-{compression}.bag', 'w', compression, chunk_threshold=3000) as bag:
            write_steps(bag)
    with rosbag.Bag(BAGS / 'ros1-livox.bag', 'w', 'bz2') as bag:
        write_steps(bag, with_livox=True)
    draft = BAGS / 'draft.bag'
    with open(draft, 'w+b', buffering=0) as file, rosbag.Bag(file, 'w') as bag:
        write_steps(bag)
        shutil.copy(draft, BAGS / 'ros1-unclosed.bag.active')
    draft.unlink()


if __name__ == '__main__':
    main()
