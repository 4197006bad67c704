"""Tests of the installed package."""
import os
import runpy
import signal
import tempfile
import threading
import time
import unittest
import warnings
from pathlib import Path
from typing import Any

import numpy as np

import myotis

EXAMPLES = Path(__file__).parents[2] / "python/examples"
GRID = np.array([512000, 5403000, 300])
# A corridor in a survey grid, longer than a UAV maps at once.
CORRIDOR = [[-2, -2, 0], [60, 2, 3]]


class CorridorTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        corners = [GRID + [CORRIDOR[i >> axis & 1][axis] for axis in range(3)] for i in range(8)]
        (self.folder / "corridor.obj").write_text(
            "".join(f"v {x} {y} {z}\n" for x, y, z in corners)
            + "f 1 2 4 3\nf 5 6 8 7\nf 1 2 6 5\nf 3 4 8 7\nf 1 3 7 5\nf 2 4 8 6\n")
        self.scenario = self.folder / "corridor.yaml"
        self.scenario.write_text(
            "world: {mesh: corridor.obj}\nuavs: [{name: red, start: [512001, 5403000, 301]}]\ndetector: modelled\n"
            "artifacts: [{class: survivor, position: [512005, 5403001.2, 300]}]\n"
            "settings: {base: {first_report_s: 0}}\nduration_s: 100\n")

    def test_a_run_has_what_its_folder_has(self) -> None:
        run = myotis.simulate(self.scenario, seed=3, out=self.folder / "run", duration_s=np.int64(4),
                              uavs={0: {"heading_deg": 90}})
        self.assertEqual((run.summary["seed"], run.summary["simulated_s"]), (3, 4))
        for name in "truth", "estimate", "corrected":
            stored = np.loadtxt(self.folder / f"run/red/{name}.tum", ndmin=2)
            np.testing.assert_allclose(getattr(run.uavs["red"], name), stored, rtol=0, atol=1e-4)
        np.testing.assert_allclose(run.uavs["red"].truth[0, 6:], np.sqrt(0.5))

    def test_bad_input_is_named_and_doubtful_input_warned_of(self) -> None:
        with self.assertRaisesRegex(myotis.InputError, "did you mean 'duration_s'"):
            myotis.simulate(self.scenario, duration=1)
        with self.assertWarnsRegex(UserWarning, "no start can hear"):
            myotis.simulate(self.scenario, duration_s=0.1, base=GRID + [0, 9, 1])
        with self.assertRaisesRegex(myotis.InputError, "give one of red"):
            myotis.SearchEnv(self.scenario, uav="blue").reset()

    def test_ctrl_c_from_another_thread_ends_a_run_and_frees_its_folder(self) -> None:
        def interrupt() -> None:
            while not (self.folder / "run").exists():
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        threading.Thread(target=interrupt, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            myotis.simulate(self.scenario, out=self.folder / "run")
        myotis.simulate(self.scenario, out=self.folder / "run", duration_s=0.1)

    def fly_to_a_goal_and_land(self) -> myotis.Run:
        env = myotis.SearchEnv(self.scenario)
        seen, info = env.reset(seed=2)
        goal, rewards = GRID + [3.5, -0.5, 1.5], 0.0
        while seen["state"] != "stopped":
            seen, reward, *_ = env.step(goal)
            rewards += reward
        self.assertLess(np.linalg.norm(seen["position"] - goal), 0.6)
        self.assertTrue((seen["frontiers"][:, 0] > goal[0] + 3).any())
        self.assertAlmostEqual(env.map().occupied[:, 1].min(), GRID[1] - 2, delta=0.5)
        with self.assertRaisesRegex(myotis.InputError, "shape"):
            env.step([1, 2])
        while "run" not in info:
            seen, reward, terminated, truncated, info = env.step("land")
            rewards += reward
        self.assertEqual((terminated, truncated, rewards, info["run"].score), (True, False, 1, 1))
        with self.assertRaisesRegex(RuntimeError, "reset"):
            env.step(None)
        run: myotis.Run = info["run"]
        return run

    def test_the_same_seed_and_actions_give_the_same_run(self) -> None:
        first, second = (self.fly_to_a_goal_and_land().uavs["red"] for _ in range(2))
        self.assertEqual(first.outcome, "landed")
        np.testing.assert_array_equal(first.truth, second.truth)

    def test_no_action_leaves_the_run_as_it_is_and_teammates_are_heard(self) -> None:
        team: dict[str, Any] = {"duration_s": 36, "uavs": {1: {"name": "blue", "start": GRID + [8, 0, 1]}}}
        env = myotis.SearchEnv(self.scenario, step_s=2, **team)
        seen, info = env.reset()
        while "run" not in info:
            seen, *_, info = env.step(None)
        self.assertGreater(info["run"].summary["uavs"][0]["distance_m"], 1)
        blue = myotis.simulate(self.scenario, **team).uavs["blue"].truth
        np.testing.assert_array_equal(info["run"].uavs["blue"].truth, blue)
        self.assertLess(np.linalg.norm(seen["teammates"]["blue"] - blue[-1, 1:4]), 2)

    def test_the_end_of_the_time_truncates(self) -> None:
        env = myotis.SearchEnv(self.scenario, duration_s=3, uavs={0: {"launch_s": 2.9}})
        env.reset()
        _, _, terminated, truncated, info = env.step(GRID)
        self.assertEqual((terminated, truncated), (False, True))
        self.assertIn("not while", info["refused"])


class ExamplesTest(unittest.TestCase):
    def run_example(self, name: str) -> dict[str, Any]:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*no usable times")
            return runpy.run_path(str(EXAMPLES / name))

    def test_compare_strategies(self) -> None:
        self.assertGreater(self.run_example("compare_strategies.py")["run"].summary["uavs"][0]["distance_m"], 10)

    def test_nearest_frontier(self) -> None:
        self.assertGreater(self.run_example("nearest_frontier.py")["info"]["run"].summary["explored"], 0.8)

    def test_map_and_route(self) -> None:
        example = self.run_example("map_and_route.py")
        path, scans, times = example["path"], example["scans"], example["times"]
        np.testing.assert_allclose(example["result"].corrected[:, 1:4], path, atol=0.15)
        self.assertGreater(abs(example["route"][:, 1]).max(), 1.4, "it goes round the pillar")
        self.assertIsNone(myotis.Router(example["result"].map + GRID, GRID).route(GRID, GRID + [30, 0, 0]))

        fine = np.arange(-1, 8.2, 0.005)
        along = (1 - np.cos(fine.clip(0, times[-1]) / times[-1] * np.pi)) / 2
        acceleration = np.gradient(np.gradient(np.c_[8 * along, -2.5 * np.sin(along * np.pi)], fine, axis=0), fine,
                                   axis=0)
        imu = np.c_[fine, np.zeros((len(fine), 3)), acceleration, np.full(len(fine), 9.81)]
        imu[:, 1:] += np.random.default_rng(1).normal(0, 0.002, (len(fine), 6))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            inertial = myotis.odometry(scans, times, imu, T_imu_lidar=np.eye(4), localization="inertial")
        np.testing.assert_allclose(inertial.estimate[:, 1:4], path, atol=0.3)
        with self.assertRaisesRegex(myotis.InputError, r"scans\[1\] has 2 columns"):
            myotis.odometry([scans[0], scans[1][:, :2]], [0, 0.1])
