"""The label on a parcel."""

from dataclasses import dataclass
from pathlib import Path


@dataclass
class Label:
    """What the carrier scans."""

    barcode: str
    zone: str

    def save(self, folder: Path) -> Path:
        """Write the label where the printer picks it up."""
        target = folder / f"{self.barcode}.label"
        target.write_text(f"{self.barcode} {self.zone}\n")
        return target
