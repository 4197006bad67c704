"""What the commands share: exit status 2 for bad input, and a way to run the program."""
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from training.datasets import InputError

ROOT = Path(__file__).resolve().parent.parent


def run_command(command: Callable[[list[str]], None]) -> None:
    try:
        command(sys.argv[1:])
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)


def run_myotis(program: Path, *words: object) -> None:
    subprocess.run([program.absolute(), *map(str, words)], check=True)
