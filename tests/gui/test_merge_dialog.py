from driving import choose, click, press, type_into
from PySide6.QtTest import QTest

from core.scenario import Group, Scenario

AGES = Scenario(
    runs=20,
    groups=(Group("0-19", 100, 1), Group("20-69", 300), Group("70+", 100, fatality=0.05)),
    per_case=[[1, 2, 0], [1, 0, 1], [0.5, 0.25, 2]],
)


def merge(window, user, work):
    user.dialogs.append(work)
    choose(window.menuBar().actions()[2].menu(), "Merge groups")
    return window.document.scenario


def test_ages_are_merged_at_70_in_one_undo_step(open_window, user):
    window = open_window(AGES)

    def work(dialog):
        assert dialog.preview.summary.text() == 'After merging: 2 groups ("Under 70" and "70 and over").'
        type_into(dialog.ages, "65")
        assert "The nearest such ages are 20 and 70" in dialog.reason.text()
        type_into(dialog.ages, "70")

    after = merge(window, user, work)
    assert (after.names, after.per_case) == (("Under 70", "70 and over"), ((1.5, 0.75), (0.75, 2)))
    press(window, "Ctrl+Z")
    assert window.document.scenario == AGES


def test_ticked_groups_get_the_typed_name(window, user):
    def work(dialog):
        assert not dialog.by_age.isVisible()
        click(dialog.ok)
        assert dialog.reason.text() == "Tick at least two groups."
        for key in ("Home", "Space", "Down", "Space"):
            press(dialog.list, key)
        QTest.keyClicks(dialog.name, "All <of> us & co")
        click(dialog.ok)

    (group,) = merge(window, user, work).groups
    assert (group.name, group.size, group.fatality) == ("All <of> us & co", 3_000_000, 0.004)
