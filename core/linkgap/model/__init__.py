"""The data that flows through linkgap: networks, partitions, problems and results."""
