"""Convert a file, or a dataset's folder with all below it, between text, XML and JSON.

A ward that is one file goes between a workbook (.xlsx) and our text format (.txt).
"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from inrc2_hh.cli.arguments import path
from inrc2_hh.formats.outputs import require_extension, write_new
from inrc2_hh.inrc2.files.dataset import dataset_files, write_all
from inrc2_hh.inrc2.files.document import Part
from inrc2_hh.inrc2.files.files import FORMATS, read
from inrc2_hh.model.errors import InputError, counted
from inrc2_hh.wards.files.files import WardSource, is_ward_file, spelt_for

EXAMPLE = "example example-xml --to xml"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("source", type=path, help="a file or a folder")
    parser.add_argument("target", type=path, help="the file or folder to write")
    parser.add_argument("--to", choices=FORMATS, help="default: the target's extension")
    parser.add_argument("--force", action="store_true", help="replace files that differ")


def run(args: Namespace) -> int:
    if is_ward_file(args.source):
        return _convert_ward(args)
    format = args.to or args.target.suffix[1:].lower()
    if format not in FORMATS:
        raise InputError(f"say which format to write, with --to {', '.join(FORMATS)}")
    if args.source.is_dir():
        ours, others = dataset_files(args.source)
        targets: dict[Path, Part] = {}
        for source, part in ours.items():
            target = args.target / source.relative_to(args.source).with_suffix(f".{format}")
            if targets.setdefault(target, part) != part:
                raise InputError(
                    "two files that differ would both be written here", file=str(target)
                )
        for other in others:
            print(f"Left out {other}: it is no scenario, week data, history or solution.")
    else:
        target = (
            args.target / f"{args.source.stem}.{format}" if args.target.is_dir() else args.target
        )
        targets = {target: read(args.source)}
    write_all(targets, format, args.force)
    print(f"Wrote {counted(len(targets), 'file')} to {args.target}.")
    return 0


def _convert_ward(args: Namespace) -> int:
    if args.to not in (None, "txt") or args.target.is_dir():
        raise InputError("a ward is converted to a file whose name ends in .xlsx or .txt")
    if args.to:
        require_extension(args.target, "text", ["txt"])
    if os.path.realpath(args.source) == os.path.realpath(args.target):
        raise InputError("would be overwritten: it is given twice", file=str(args.target))
    source = WardSource(args.source)
    document = source.document()
    write_new({args.target: spelt_for(args.target, document)}, args.force)
    if document.other_sheets:
        print(
            f"Left out the sheets that are no part of the ward: {', '.join(document.other_sheets)}."
        )
    print(f"Wrote {args.target}.")
    return 0
