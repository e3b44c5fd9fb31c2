"""The list of attributes: its groups, its search, and the doubles that it leaves out."""

import numpy as np
from PyQt6.QtCore import Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QApplication

import driver
from cubes import write_project
from dialog_driver import write_las


def open_wells(qtbot, window, folder):
    vp, vs, rho, gamma, neutron = np.random.default_rng(0).uniform(1, 1.2, (5, 100))
    both = {"VP": ("m/s", 2500 * vp), "GR": ("API", 60 * gamma), "RHOB": ("kg/m3", 2000 * rho)}
    only_first = {"DTS": ("us/ft", 250 / vs), "AI": ("", 5000 * vp * rho), "BS": ("in", 8.5)}
    write_las(folder / "a.las", "A", **both, **only_first, NPHI=("v/v", neutron / 5))
    write_las(folder / "b.las", "B", **both, Nphi=("v/v", neutron / 4))
    wells = [{"path": "a.las"}, {"path": "b.las"}]
    window.document.open(write_project(folder, [], wells=wells, classes=[], schemes=[]))
    driver.settle(qtbot, window)


def listed(popup):
    """The texts and remarks under each heading."""
    headings = map(popup.lines.topLevelItem, range(popup.lines.topLevelItemCount()))
    groups = {}
    for heading in headings:
        items = map(heading.child, range(heading.childCount()))
        groups[heading.text(0)] = {item.text(0): item.text(1) for item in items}
    return groups


def test_attributes_are_grouped_listed_once_and_found_by_any_name(qtbot, window, tmp_path):
    open_wells(qtbot, window, tmp_path)
    box = window.crossplots.panels[0].x_axis
    QTest.mouseClick(box, driver.LEFT)
    popup = QApplication.activePopupWidget()
    groups = listed(popup)
    assert groups["Elastic"]["Vs"] == "m/s, 1 of 2 wells"
    assert "GR" in groups["Petrophysics"]
    # A slowness is not a velocity in another unit, and a constant repeats nothing.
    assert {name.upper() for name in groups["Other curves"]} - {"NPHI"} == {"DTS", "BS"}
    assert [name.upper() for name in groups["Other curves"]].count("NPHI") <= 1

    QTest.keyClicks(popup.search, "rhob")
    assert listed(popup) == {"Elastic": {"Density": "g/cm³"}}
    QTest.keyClick(popup.search, Qt.Key.Key_Return)
    assert window.session.view.crossplots[0].x == "rho"

    QTest.keyClick(box, "v")
    popup = QApplication.activePopupWidget()
    QTest.keyClicks(popup.search, "p")
    assert popup.lines.currentItem().text(0) == "Vp"  # Though Vp/Vs stands above it.
    QTest.keyClick(popup.search, Qt.Key.Key_Up)
    QTest.keyClick(popup.search, Qt.Key.Key_Up)  # Only a heading is above that.
    QTest.keyClick(popup.search, Qt.Key.Key_Return)
    assert window.session.view.crossplots[0].x == "vp_vs"

    QTest.keyClick(box, "q")
    popup = QApplication.activePopupWidget()
    QTest.keyClick(popup.search, Qt.Key.Key_Return)
    assert window.session.view.crossplots[0].x == "vp_vs"
    QTest.keyClick(popup.search, Qt.Key.Key_Backspace)
    item = popup.lines.topLevelItem(0).child(2)
    place = popup.lines.visualItemRect(item).center()
    QTest.mouseClick(popup.lines.viewport(), driver.LEFT, pos=place)
    assert window.session.view.crossplots[0].x == "ip"
