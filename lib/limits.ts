const MIB = 1024 * 1024;

/** Every stated limit. `docs/limits.md` lists them with their reasons. */
export const LIMITS = {
  requestBytes: 4 * MIB,
  fileBytes: 2048 * MIB,
  unpackedBytes: 4096 * MIB,
  /** A workbook, Parquet file or archive inside an archive. */
  nestedBytes: 256 * MIB,
  xlsxUnpackedBytes: 1024 * MIB,
  xlsxStringBytes: 128 * MIB,
  rowCharacters: MIB,
  keyCharacters: 200,
  largestFigure: 1e12,
  smallestRate: 1e-12,
  wholeCapacity: 10_000_000,
  recommendCapacity: 50_000,
  adaptiveCapacity: 1_000,
  adaptiveStock: 3_000,
  /** States visited in one evaluation of an adaptive policy. */
  adaptiveStates: 2_000_000_000,
  replications: 200_000,
  cyclesPerReplication: 100_000_000,
  simulatedCycles: 10_000_000_000,
  sweepPoints: 10_000,
  catalogRows: 30_000_000,
  topRows: 10_000,
  laneItems: 1_000_000,
  laneItemsPerRegion: 250_000,
  laneRegions: 1_000,
  laneUnits: 5_000_000,
  orderLines: 30_000_000,
  stockTarget: 1_000_000_000,
  ruleRows: 200_000,
  orderFiles: 1_000,
  /** What a plan looks back on, and what a backtest replays, of one region at one date. */
  windowLines: 5_000_000,
  replayTrucks: 10_000_000,
  /** A field of a request that is given as an upload. */
  referenceBytes: 64 * MIB,
  lockers: 1_000,
  /** A running locker's history, and the orders and days of its events that it remembers. */
  lockerLines: 2_000_000,
  lockerOrders: 500_000,
  lockerDays: 800,
  /** An order must fit a record of 400 KB. */
  lockerOrderLines: 300,
  shards: 1_000,
  /** No shard is planned above this estimate, whatever `shards` asks for. */
  shardSeconds: 60,
} as const;
