"""Public series from R's packages, read when the study runs.

What the literature allows for each is model-labelled: a check on common sense, not ground truth.
"""

import io
import subprocess
from dataclasses import dataclass

import numpy as np
import pandas as pd

from validation.verdict.mixture import ANTI, LONG, NONSTATIONARY, SHORT, SPURIOUS

_CODES = {"S": SHORT, "A": ANTI, "L": LONG, "B": SPURIOUS, "N": NONSTATIONARY}
# What it is; package and data set; an R expression; the allowed verdicts; the periods.
_TABLE = """
Nile flow | datasets Nile | Nile | B |
US real interest rate | strucchange RealInt | RealInt | B |
Nile minima | waveslim nile | nile | L |
Tree rings | datasets treering | treering | L |
Nottingham temperature | datasets nottem | nottem | S | 12
UK lung deaths | datasets ldeaths | log(ldeaths) | SBN | 12
Lynx trapped | datasets lynx | log(lynx) | S |
Mauna Loa carbon dioxide | datasets co2 | co2 | N | 12
Airline passengers | datasets AirPassengers | log(AirPassengers) | N | 12
UK driver deaths | datasets UKDriverDeaths | log(UKDriverDeaths) | BLN | 12
Presidents' approval | datasets presidents | presidents | S |
Iceland temperature, undated | tseries ice.river | c(ice.river[, "temp"]) | SL | 365
Gold price | forecast gold | log(gold) | N |
DAX | datasets EuStockMarkets | log(EuStockMarkets[, "DAX"]) | N |
DAX returns | datasets EuStockMarkets | diff(log(EuStockMarkets[, "DAX"])) | S |
DAX absolute returns | datasets EuStockMarkets | abs(diff(log(EuStockMarkets[, "DAX"]))) | LB |
FTSE returns | datasets EuStockMarkets | diff(log(EuStockMarkets[, "FTSE"])) | S |
Lake Huron | datasets LakeHuron | LakeHuron | SLBN |
New Haven temperature | datasets nhtemp | nhtemp | LBN |
Luteinizing hormone | datasets lh | lh | S |
Great discoveries | datasets discoveries | discoveries | SLB |
Yearly sunspots | datasets sunspot.year | sqrt(sunspot.year) | SL |
UK gas use | datasets UKgas | log(UKgas) | N | 4
Johnson & Johnson earnings | datasets JohnsonJohnson | log(JohnsonJohnson) | N | 4
US accidental deaths | datasets USAccDeaths | USAccDeaths | SLBN | 12
Internet users | datasets WWWusage | WWWusage | N |
Sales | datasets BJsales | BJsales | N |
Australian residents | datasets austres | austres | N |
New York ozone | datasets airquality | log(airquality$Ozone) | SL |
Old Faithful waiting times | MASS geyser | geyser$waiting | S |
Rio Negro at Manaus | boot manaus | manaus | SL |
Wool price | boot wool | wool | N |
Dow Jones, weekly | strucchange DJIA | log(c(zoo::coredata(DJIA))) | N |
US productivity growth | strucchange durab | durab[, "y"] | SB |
Wheat prices | tseries bev | log(bev) | NBL |
Mount Campito tree rings | tseries camp | camp | L |
Iceland precipitation, undated | tseries ice.river | c(ice.river[, "prec"]) | S |
El Nino sea temperature | tseries nino | nino3 | S | 12
US 10-year yield, daily | tseries tcmd | tcm10yd | N |
US real GNP | tseries NelPlo | gnp.real | N |
US unemployment, yearly | tseries NelPlo | unemp | SL |
US GNP growth | tseries USeconomic | diff(log(GNP)) | S |
Australian gas | forecast gas | log(gas) | N | 12
Australian wine sales | forecast wineind | log(wineind) | NB | 12
Electricity demand, half-hourly | forecast taylor | taylor | SLBN | 48 336
IBM price | waveslim ibm | log(ibm) | N |
IBM returns | waveslim ibm | diff(log(ibm)) | S |
US inflation, monthly | waveslim cpi | diff(log(cpi)) | LBN |
Japanese GNP | waveslim japan | log(japan) | N | 4
Nile flow, differenced | datasets Nile | diff(Nile) | A |
"""
_SCRIPT = """data(list = "{data}", package = "{package}"); x <- {expression}
found <- data.frame(value = c(x)); if (is.ts(x)) found$time <- c(time(x))
write.csv(found, row.names = FALSE)"""


@dataclass(frozen=True)
class Public:
    title: str
    package: str
    data: str
    expression: str
    allowed: tuple[str, ...]
    periods: tuple[float, ...]

    def read(self):
        script = _SCRIPT.format(**vars(self))
        done = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True)
        table = pd.read_csv(io.StringIO(done.stdout), skip_blank_lines=False)
        table = table.set_index("time") if "time" in table else table
        return table["value"].astype(np.float64).rename(self.title)


def _parsed(line):
    title, source, expression, codes, periods = (cell.strip() for cell in line.split("|"))
    allowed = tuple(_CODES[code] for code in codes)
    return Public(title, *source.split(), expression, allowed, tuple(map(float, periods.split())))


PUBLIC = [_parsed(line) for line in _TABLE.strip().splitlines()]
