"""No desk sheet is misread."""

import pytest

from repair_service.sheets.reader import SourceFile
from tests.desk_sheets.corpus import CORPUS
from tests.desk_sheets.outcomes import DAY

REFUSED = {"heure-locale.csv": "CYQK (Kenora), whose time is in doubt"}
"""Its outcome took Kenora to be an hour behind in January 2027, which tzdata no longer says."""


@pytest.mark.parametrize("name", CORPUS)
def test_a_desk_sheet_comes_to_the_outcome_that_was_decided_for_it(name):
    data, outcome = CORPUS[name]
    verdict, account = outcome.verdict(lambda: SourceFile(name, data).read(DAY))
    assert verdict == ("refused" if name in REFUSED else "right"), account
    assert REFUSED.get(name, "") in account
