"""Answer the questions of `shyre ask` from a file of the true groups, as a user would by hand.

python examples/answer.py questions.csv examples/truth.txt
"""

import csv
import sys
from pathlib import Path

questions, truth = map(Path, sys.argv[1:])
true = {frozenset(line.split()) for line in truth.read_text("utf-8").splitlines()}
header, *rows = csv.reader(questions.read_text("utf-8-sig").splitlines())
with questions.open("w", encoding="utf-8", newline="") as file:
    answers = (["yes" if set(row[1:]) - {""} in true else "no", *row[1:]] for row in rows)
    csv.writer(file).writerows([header, *answers])
