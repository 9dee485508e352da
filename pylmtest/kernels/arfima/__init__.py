"""ARFIMA processes: their algebra, filters, simulation, exact inverse and gap imputation."""
