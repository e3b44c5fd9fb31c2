"""lithocube map PROJECT --class CODE -o OUT.csv"""

from argparse import ArgumentParser, Namespace

from lithocube.cli.command import Command, add_json, add_output, add_project, add_scheme


def add_arguments(parser: ArgumentParser) -> None:
    add_project(parser)
    parser.add_argument(
        "--class",
        dest="codes",
        action="append",
        type=int,
        required=True,
        metavar="CODE",
        help="a class to map; give it again to add others",
    )
    parser.add_argument("--zone", metavar="NAME", help="default: the whole volume")
    add_output(parser, "OUT.csv")
    add_scheme(parser)
    add_json(parser)


def run(options: Namespace) -> int:
    from lithocube.cli.printing import print_facts
    from lithocube.cli.progress import working_on
    from lithocube.project.files import load_project
    from lithocube.workflows.maps.figures import as_json
    from lithocube.workflows.maps.project_map import map_project

    with working_on(options.project) as monitor:
        project = load_project(options.project)
        result = map_project(
            project,
            options.codes,
            options.zone,
            options.output,
            monitor,
            scheme_name=options.scheme,
            overwrite=options.overwrite,
            project_path=options.project,
        )
    facts = {
        "files": [str(options.output)],
        "scheme": project.scheme(options.scheme).name,
        "zone": options.zone,
        **as_json(result.volumes),
        "warnings": list(result.warnings),
    }
    print_facts(facts, options.json)
    return 0


COMMAND = Command("Map net thickness, and give the rock volume and its range.", add_arguments, run)
