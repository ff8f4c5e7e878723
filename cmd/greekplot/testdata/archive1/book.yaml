# nights/ is an archive of format 1, made from these positions in earlier.csv. Never edit or remake it.
version: 1
book: {as_of: 2026-12-17, currency: USD, positions: positions.csv, market: market.csv, archive: nights}
