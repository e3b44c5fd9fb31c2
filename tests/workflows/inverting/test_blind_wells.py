import pytest

from lithocube import LithocubeError
from lithocube.base.values import replace
from lithocube.formats.segy.volume import VolumeFile
from lithocube.project.conditioning import Conditioning, Cut, LabelRule, Labels, ShearPrediction
from lithocube.project.edits import add_rule, change_wells
from lithocube.project.model import Project
from lithocube.schemes.legend import LithoClass
from lithocube.schemes.polygons.shapes import Region, Rule
from lithocube.workflows.exports.cubes import export_attribute
from lithocube.workflows.fits.cross_validation import cross_validate
from lithocube.workflows.fits.scoring import ScoreBasis
from lithocube.workflows.inverting.cubes import write_inversion
from lithocube.workflows.inverting.validation import validate
from lithocube.workflows.loading.inputs import load_inputs
from stack_field import SMALL_FIELD, StackField, as_entry, with_blind


def cube_bytes(inversion, folder):
    *cubes, _ = write_inversion(inversion, folder).files
    return [path.read_bytes() for path in cubes]


@pytest.fixture(scope="module")
def other_logs(project, tmp_path_factory):
    """The project with well D through other rock, over other times."""
    folder = tmp_path_factory.mktemp("other")
    field = StackField(7, SMALL_FIELD.shape, SMALL_FIELD.samples)
    well = as_entry(field.write_well(folder, "D", times=(1004, 1590), factor=1.3), folder)
    return replace(project, wells=(*project.wells[:3], well))


def test_a_blind_wells_logs_change_no_byte_even_after_a_tie_with_it(
    project, other_logs, prepare, inversion, tmp_path
):
    sighted = prepare(other_logs)
    assert sighted.project.tie.wavelets != inversion.project.tie.wavelets
    assert cube_bytes(sighted, tmp_path / "sighted") != cube_bytes(inversion, tmp_path / "usual")

    absent = replace(project, wells=project.wells[:3])
    expected = cube_bytes(prepare(absent), tmp_path / "absent")
    for number, start in enumerate((other_logs, inversion.project, sighted.project)):
        blind = prepare(with_blind(start, "D"))
        assert blind.wells == ("A", "B", "C")
        assert cube_bytes(blind, tmp_path / str(number)) == expected


def test_with_every_well_blind_nothing_can_be_inverted(project, prepare):
    with pytest.raises(LithocubeError, match="Every well that can be tied is blind"):
        prepare(with_blind(project, *"ABCD"))


def test_the_cubes_record_their_wells_under_any_later_name(project, prepare, tmp_path):
    inverted = write_inversion(prepare(with_blind(project, "D")), tmp_path).project
    renamed = change_wells(inverted, ["A"], lambda well: replace(well, name="A-1"))
    assert [volume.inverted_with for volume in renamed.volumes[:3]] == [
        ("A-1", "B", "C"),
        ("A-1", "B", "C"),
        (),
    ]


def test_a_score_on_the_cubes_is_blind_only_at_a_well_that_was_left_out(project, prepare, tmp_path):
    labels = Labels(rules=(LabelRule(1, (Cut("vp", 0, 9999),)),))
    project = replace(
        project,
        wells=tuple(replace(well, labels=labels) for well in project.wells),
        classes=(LithoClass(1, "Rock"),),
    )
    everything = Region("lambda_rho", "mu_rho", ((-99, 0), (99, 0), (99, 99), (-99, 99)))
    project = add_rule(project, Rule(1, (everything,)))
    inverted = write_inversion(prepare(with_blind(project, "D")), tmp_path).project
    inputs = load_inputs(with_blind(inverted, "C", "D"), extract=True)

    def basis(source):
        return ScoreBasis.of(inputs.project, inputs.wells, project.scheme(), source, None)

    assert basis("logs").blind_wells == {"C", "D"}
    assert basis("seismic").blind_wells == {"D"}
    assert "C is marked blind, but the inversion was fitted to it" in basis("seismic").warnings[0]
    warnings = cross_validate(inputs, inputs.project, basis("seismic")).warnings
    assert any("inverted with A, B, C, so the cross-validated" in each for each in warnings)


def test_a_cube_made_from_the_inversion_names_its_wells_in_any_project(project, prepare, tmp_path):
    names = ("Depth in feet, inline byte 21", "Ørn 15/9-F-1 Å", "100% " * 20, "D")
    wells = (replace(well, name=name) for well, name in zip(project.wells, names, strict=True))
    inverted = write_inversion(prepare(replace(project, wells=tuple(wells))), tmp_path).project
    export_attribute(inverted, "mu_rho", tmp_path / "mu_rho.sgy")
    loose = tuple(VolumeFile(str(tmp_path / name)) for name in ("ip.sgy", "mu_rho.sgy"))
    for volume in load_inputs(Project(volumes=loose)).project.volumes:
        assert volume.inverted_with == names
        assert (volume.domain, volume.xy_unit, volume.inline_byte) == ("time", "m", 189)


def test_a_shear_trend_brings_its_wells_into_the_inversion(project, prepare, tmp_path):
    well = as_entry(SMALL_FIELD.write_well(tmp_path, "B", shear=False), tmp_path)
    shear = ShearPrediction("trend", fitted_to=("D",))
    wells = (project.wells[0], replace(well, conditioning=Conditioning(shear=shear)))
    inversion = prepare(with_blind(replace(project, wells=(*wells, project.wells[3])), "D"))
    assert inversion.wells == ("A", "B", "D")
    assert any("D is marked blind, but" in each for each in validate(inversion).warnings)
