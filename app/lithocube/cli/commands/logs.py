"""lithocube logs PROJECT -o DIR"""

from argparse import ArgumentParser, Namespace

from lithocube.cli.command import Command, add_json, add_output, add_project, add_scheme


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    add_output(parser, "DIR")
    add_scheme(parser)
    add_json(parser)


def run(options: Namespace) -> int:
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.cli.wells import load_wells_for_scheme
    from lithocube.project.files import load_project
    from lithocube.workflows.exports.logs import export_logs

    with working_on(options.project) as monitor:
        loading = monitor.part(0, 0.5)
        writing = monitor.part(0.5, 1)
        project = load_project(options.project)
        project, inputs = load_wells_for_scheme(project, options.scheme, "logs", loading)
        written = export_logs(
            project, inputs.wells, project.scheme(), options.output, writing, options.overwrite
        )

    facts = {
        "files": [str(path) for path in written.paths],
        "warnings": inputs.warnings + written.warnings,
    }
    print_facts(facts, options.json)
    return 0


COMMAND = Command("Write a LAS file a well, with a LITHO curve.", add_arguments, run)
