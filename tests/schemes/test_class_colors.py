"""The colours that classes get from their names."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from lithocube.base.presets import presets
from lithocube.base.values import replace
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.schemes.class_colors import customary_color
from lithocube.schemes.legend import channels
from lithocube.survey.well import Curve
from lithocube.workflows.loading.labels import labels_from_curve

# On linear red, green and blue: Machado, Oliveira and Fernandes (2009), at full severity.
VISIONS = {
    "normal": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
LITHOLOGIES = (*presets().fluid_colors, *presets().rock_colors)
COLOR_OF = {lithology.name: lithology.color for lithology in LITHOLOGIES}


def cielab(colors, vision):
    encoded = np.array([list(channels(color)) for color in colors]) / 255
    linear = np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)
    seen = (linear @ np.transpose(vision)).clip(0, 1)
    xyz = seen @ TO_XYZ.T / TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116).T
    return np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("vision", VISIONS)
def test_the_customary_colours_stay_apart_for_the_colour_blind(vision):
    assert pdist(cielab(COLOR_OF.values(), VISIONS[vision])).min() > 10


@pytest.mark.parametrize(
    ("name", "lithology"),
    [
        ("Upper SANDSTONE 2", "Sandstone"),
        ("brine_sand", "Sandstone"),
        ("GasSand", "Gas"),
        ("Limestone, oil", "Oil"),
        ("Sandstone/shale", "Shaly sand"),
        ("Shaly sst", "Shaly sand"),
        ("Argillaceous limestone", "Limestone"),
        ("Basalt", "Tuff"),
        ("Soil", None),
        ("Thousand", None),
        ("No gas", None),
        ("LFC 1", None),
    ],
)
def test_a_name_is_read_by_its_words(name, lithology):
    assert customary_color(name) == COLOR_OF.get(lithology)


def test_classes_of_one_lithology_differ_in_colour():
    project = Project()
    for name in ("Sand A", "Sand B", "Sand C", "Sand D", ""):
        project, _ = edits.add_class(project, name)
    colors = [row.color for row in project.classes]
    assert colors[0] == COLOR_OF["Sandstone"]
    assert pdist(cielab(colors, VISIONS["normal"])).min() > 10


def test_force_codes_are_named_and_coloured_under_any_mnemonic():
    project, _ = labels_from_curve(Project(), "LITH", Curve(np.array([65000.0, 70000, 88000])))
    assert [(row.name, row.color) for row in project.classes] == [
        ("Shale", COLOR_OF["Shale"]),
        ("Limestone", COLOR_OF["Limestone"]),
        ("Halite", COLOR_OF["Salt"]),
    ]


def test_only_a_first_name_changes_a_colour_that_nobody_chose():
    project, _ = edits.add_class(Project())
    (fresh,) = project.classes
    assert edits.renamed_class(project, fresh, "Shale").color == COLOR_OF["Shale"]
    for kept in (replace(fresh, color="#123456"), replace(fresh, name="Pay")):
        assert edits.renamed_class(project, kept, "Shale").color == kept.color
