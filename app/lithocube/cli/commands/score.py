"""lithocube score PROJECT"""

from argparse import ArgumentParser, Namespace

from lithocube.cli.command import Command, add_json, add_project, add_sample_source, add_scheme


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    add_scheme(parser)
    add_json(parser)
    add_sample_source(parser)


def run(options: Namespace) -> int:
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.cli.wells import load_wells_for_scheme
    from lithocube.project.files import load_project
    from lithocube.workflows.fits.scoring import left_out_warnings, score_scheme

    with working_on(options.project) as monitor:
        project = load_project(options.project)
        project, inputs = load_wells_for_scheme(project, options.scheme, options.on, monitor)
        scheme = project.scheme()
        scores = score_scheme(inputs.wells, scheme, options.on)
        inputs.check_unchanged()

    facts = {
        "scheme": scheme.name,
        "source": options.on,
        **scores.as_json(),
        "warnings": inputs.warnings + left_out_warnings(inputs.wells, scores),
    }
    print_facts(facts, options.json)
    return 0


COMMAND = Command("Compare a scheme with the wells' labels.", add_arguments, run)
