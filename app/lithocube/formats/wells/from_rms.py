"""An RMS well as the contents of a file of logs."""

from lithocube.formats.findings import Findings
from lithocube.formats.las.items import HeaderItem
from lithocube.formats.las.reader import LasFile
from lithocube.formats.rms.reader import NULL, read_rms_well
from lithocube.formats.wells.contents import Contents


def rms_contents(path: str, encoding: str, findings: Findings) -> Contents:
    well = read_rms_well(path, encoding, findings)
    stated = {"X": well.x, "Y": well.y, "EKB": well.kelly_bushing}
    header = {
        mnemonic: HeaderItem(mnemonic, value=repr(number))
        for mnemonic, number in stated.items()
        if number is not None
    }
    las = LasFile(header, data_sets=[])
    return Contents(well.table, well.name, null=NULL, las=las, is_usually_metric=True)
