import json
import tempfile
import unittest
from pathlib import Path

from training.datasets import CLASSES, Box, Example, InputError, read_set
from training.metrics import Tally
from training.schedules import SCHEDULES, rate_share


class SetsTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.expected = [Example(self.write("JPEGImages/a.jpg", ""), [Box(CLASSES.index("rope"), 10, 20, 40, 60)]),
                         Example(self.write("JPEGImages/b.jpg", ""))]

    def write(self, name: str, text: str) -> Path:
        file = self.folder / name
        file.parent.mkdir(exist_ok=True)
        file.write_text(text)
        return file

    def test_csv(self) -> None:
        file = self.write("set.csv", "\ufefffilename,class,xmin,ymin,xmax,ymax\nJPEGImages/a.jpg,Rope,10,20,40,60\n"
                                     "JPEGImages/a.jpg,bat,1,2,3,4\nJPEGImages/b.jpg,,,,,\n")
        self.assertEqual(read_set(file), self.expected)

    def test_a_csv_row_may_hold_only_a_name(self) -> None:
        file = self.write("set.csv", "filename,class,xmin,ymin,xmax,ymax\nJPEGImages/b.jpg\n")
        self.assertEqual(read_set(file), self.expected[1:])

    def test_coco(self) -> None:
        file = self.write("JPEGImages/set.json", json.dumps({
            "images": [{"id": 7, "file_name": "a.jpg"}, {"id": 3, "file_name": "b.jpg"}],
            "categories": [{"id": 5, "name": "rope"}],
            "annotations": [{"image_id": 7, "category_id": 5, "bbox": [10, 20, 30, 40]}]}))
        self.assertEqual(read_set(file), self.expected)

    def test_voc(self) -> None:
        self.write("Annotations/a.xml", "<annotation><filename>a.jpg</filename><object><name>rope</name><bndbox>"
                                        "<xmin>11</xmin><ymin>21</ymin><xmax>40</xmax><ymax>60</ymax>"
                                        "</bndbox></object></annotation>")
        self.write("Annotations/b.xml", "<annotation><filename>b.jpg</filename></annotation>")
        self.assertEqual(read_set(self.folder), self.expected)

    def test_bad_sets_are_named(self) -> None:
        for file in (self.folder / "gone.csv", self.write("short.csv", "filename,class\na.jpg,rope\n"),
                     self.write("torn.json", "{"), self.write("voc/torn.xml", "<annotation>").parent):
            with self.assertRaisesRegex(InputError, file.name):
                read_set(file)


def square(x: float, side: float = 20, score: float = 1) -> Box:
    return Box(0, x, 0, x + side, side, score)


class MetricsTest(unittest.TestCase):
    def test_a_second_box_on_one_artifact_is_false(self) -> None:
        tally = Tally()
        tally.add_image([square(0), square(100), square(200), square(300)],
                        [square(1, score=0.9), square(2, score=0.8), square(100, score=0.7), square(210, score=0.6)], 0)
        self.assertAlmostEqual(tally.average_precision(), (1 + 2 / 3) / 4)
        self.assertEqual((tally.count(True, 0.65), tally.count(False, 0.65)), (2, 1))

    def test_short_artifacts_count_neither_way(self) -> None:
        tally = Tally()
        tally.add_image([square(0, 6), square(50, 6), square(100)], [square(0, 6), square(100, score=0.5)], 10)
        self.assertEqual((tally.artifacts, tally.verdicts), (1, [(0.5, True)]))

    def test_nothing_found(self) -> None:
        self.assertEqual(Tally(artifacts=3).average_precision(), 0)


class SchedulesTest(unittest.TestCase):
    def test_each_reaches_its_full_rate_and_ends_low(self) -> None:
        for name in SCHEDULES:
            rates = [rate_share(name, step / 600) for step in range(1, 600)]
            self.assertAlmostEqual(max(rates), 1, delta=0.01)
            self.assertGreaterEqual(min(rates), 0)
            self.assertLess(rates[-1], 0.02)
            restarts = sum(before > now < after for before, now, after in zip(rates, rates[1:], rates[2:]))
            self.assertEqual(restarts, 2 if name == "cyclic" else 0)
