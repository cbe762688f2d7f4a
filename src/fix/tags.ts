/** The standard tags on which every session depends, so that `fixSession.tags` may give none of them another meaning. */
export const RESERVED_TAGS = {
  AvgPx: 6,
  BeginSeqNo: 7,
  BeginString: 8,
  BodyLength: 9,
  CheckSum: 10,
  ClOrdID: 11,
  CumQty: 14,
  EndSeqNo: 16,
  ExecID: 17,
  ExecInst: 18,
  ExecTransType: 20,
  HandlInst: 21,
  LastPx: 31,
  LastShares: 32,
  MsgSeqNum: 34,
  MsgType: 35,
  NewSeqNo: 36,
  OrderID: 37,
  OrderQty: 38,
  OrdStatus: 39,
  OrdType: 40,
  OrigClOrdID: 41,
  PossDupFlag: 43,
  Price: 44,
  RefSeqNum: 45,
  SenderCompID: 49,
  SenderSubID: 50,
  SendingTime: 52,
  Side: 54,
  Symbol: 55,
  TargetCompID: 56,
  TargetSubID: 57,
  Text: 58,
  TimeInForce: 59,
  TransactTime: 60,
  RawDataLength: 95,
  RawData: 96,
  PossResend: 97,
  EncryptMethod: 98,
  StopPx: 99,
  CxlRejReason: 102,
  OrdRejReason: 103,
  HeartBtInt: 108,
  TestReqID: 112,
  LocateReqd: 114,
  OrigSendingTime: 122,
  GapFillFlag: 123,
  ResetSeqNumFlag: 141,
  ExecType: 150,
  LeavesQty: 151,
  RefTagID: 371,
  RefMsgType: 372,
  SessionRejectReason: 373,
  BusinessRejectReason: 380,
  CxlRejResponseTo: 434,
} as const;

/** The standard tags that we read or write. */
export const TAG = {
  ...RESERVED_TAGS,
  Account: 1,
  Rule80A: 47,
  NoPartyIDs: 453,
  OrderCapacity: 528,
  Username: 553,
  DefaultApplVerID: 1137,
  ExpireTime: 126,
  ExpireDate: 432,
  DisplayQty: 1138,
  SecurityID: 48,
  SymbolSfx: 65,
  ExDestination: 100,
  SecurityTradingStatus: 326,
  ExecRestatementReason: 378,
  BusinessRejectRefID: 379,
  DiscretionOffset: 389,
  MultiLegReportingType: 442,
} as const;

/** The optional tags of the standard header, in any version, with the members of its group of hops. */
export const HEADER_TAGS: ReadonlySet<number> = new Set([
  43, 50, 57, 90, 91, 97, 115, 116, 122, 128, 129, 142, 143, 144, 145, 212, 213, 347, 369, 370, 627, 628, 629, 630,
  1128, 1129, 1156,
]);

/** Signature, SecureData, RawData, Password, NewPassword, and the last two encrypted. Their values are never shown. */
export const SECRET_TAGS: ReadonlySet<number> = new Set([89, 91, 96, 554, 925, 1402, 1404]);

/** The tags that differ among venues, which `fixSession.tags` may renumber. Those from 20001 up are our own. */
export const VENUE_TAGS = {
  Firm: 109,
  MinQty: 110,
  MaxFloor: 111,
  PegDifference: 211,
  LastLiquidityInd: 851,
  TrdMatchID: 880,
  PreventMatch: 7928,
  RoutingInst: 9303,
  DisplayIndicator: 9479,
  DiscretionAmount: 9622,
  WorkingPrice: 9690,
  InitialDisplayPrice: 9691,
  Payload: 20001,
  EventTime: 20002,
  BookWanted: 20003,
  MinQtyMode: 20004,
  RetailProgram: 20005,
  Obligation: 20006,
  OtherTerms: 20007,
  NamedTerms: 20008,
  RemovedQty: 20009,
  Routed: 20010,
  DepthWanted: 20011,
} as const;

export type VenueTags = Readonly<Record<keyof typeof VENUE_TAGS, number>>;

export const venueTags = (overrides: Partial<VenueTags> = {}): VenueTags => ({ ...VENUE_TAGS, ...overrides });

export const TYPE = {
  Heartbeat: "0",
  TestRequest: "1",
  ResendRequest: "2",
  Reject: "3",
  SequenceReset: "4",
  Logout: "5",
  ExecutionReport: "8",
  OrderCancelReject: "9",
  Logon: "A",
  NewOrderSingle: "D",
  OrderCancelRequest: "F",
  OrderCancelReplaceRequest: "G",
  SecurityStatus: "f",
  BusinessMessageReject: "j",
  /** The rest are our own, for test builds. */
  SetUp: "U1",
  SyncRequest: "U2",
  Sync: "U3",
} as const;

/** The values that ExecType (150) and OrdStatus (39) share. `Trade` is a fill from FIX 4.4 on, and some 4.2 gateways borrow it. */
export const STATE = {
  New: "0",
  PartiallyFilled: "1",
  Filled: "2",
  DoneForDay: "3",
  Canceled: "4",
  Replaced: "5",
  PendingCancel: "6",
  Rejected: "8",
  Expired: "C",
  PendingReplace: "E",
  Trade: "F",
  PendingNew: "A",
  Restated: "D",
  TradeCorrect: "G",
  TradeCancel: "H",
} as const;

const SESSION_TYPES: ReadonlySet<string> = new Set([
  TYPE.Heartbeat,
  TYPE.TestRequest,
  TYPE.ResendRequest,
  TYPE.Reject,
  TYPE.SequenceReset,
  TYPE.Logout,
  TYPE.Logon,
]);

/** Whether a MsgType belongs to the session layer rather than to the application. */
export const isSessionType = (type: string): boolean => SESSION_TYPES.has(type);
