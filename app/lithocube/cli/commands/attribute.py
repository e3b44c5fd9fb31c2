"""lithocube attribute PROJECT ATTRIBUTE -o OUT.sgy"""

from argparse import ArgumentParser, Namespace

from lithocube.cli.command import Command, add_json, add_output, add_project


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    add_output(parser, "OUT.sgy")
    add_json(parser)
    parser.add_argument("name", metavar="ATTRIBUTE")


def run(options: Namespace) -> int:
    from lithocube.cli.printing import cube_facts, print_facts
    from lithocube.cli.progress import working_on
    from lithocube.project.files import load_project
    from lithocube.workflows.exports.cubes import export_attribute

    with working_on(options.project) as monitor:
        result = export_attribute(
            load_project(options.project),
            options.name,
            options.output,
            monitor,
            overwrite=options.overwrite,
            project_path=options.project,
        )
    print_facts(cube_facts(result), options.json)
    return 0


COMMAND = Command("Write an attribute as a float cube.", add_arguments, run)
