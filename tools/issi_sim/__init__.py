"""Models of the chips, on a virtual bus and clock."""

from issi_sim.bench import Bench as Bench
from issi_sim.errors import DatasheetError as DatasheetError
