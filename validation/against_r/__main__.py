"""Record R's answers, and write the validation page.

``python -m validation.against_r [WORD ...]`` records the comparisons whose names hold a word, or
all. One whose R package is missing keeps its recording.
"""

import sys

from pylmtest.r import RUnavailableError, session
from validation import pages
from validation.against_r.cases import COMPARISONS, ask_r, disagreements, save_recording
from validation.against_r.report import validation_page


def main(words):
    failures = 0
    for comparison in COMPARISONS:
        if words and not any(word in comparison.key for word in words):
            continue
        try:
            versions = session.versions(comparison.packages)
        except RUnavailableError as error:
            print(f"{comparison.key}: not recorded. {error}")
            continue
        answers = ask_r(comparison)
        save_recording(comparison, versions, answers)
        found = disagreements(comparison, answers)
        failures += len(found)
        print(f"{comparison.key}: {len(answers)} cases", *found, sep="\n  ", flush=True)
    pages.write("validation/against-r.md", validation_page())
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
