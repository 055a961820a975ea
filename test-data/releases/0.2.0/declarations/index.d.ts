/// <reference lib="esnext.disposable" />
import { L as Layout, B as ByteOrder, S as Shape, T as TypeSpec, a as Slice, D as DType, N as NumberDType, b as SparseMatrix, A as Attributes, c as NDArray, d as AttributeValue, e as ArrayInput, f as NdarrayLike, g as DataType, h as DTypeOf, F as FieldValue, i as Dims, C as Complex } from "./public-BMHUGy9R.js";
export { j as ArrayOptions, k as ByteReader, l as ByteWriter, m as DataOf, E as ElementOf, n as ErrorCode, o as Field, p as NdfileError, R as RecordValue, q as array, r as bits, s as bytes, t as fromNdarray, u as struct, v as toNdarray } from "./public-BMHUGy9R.js";
import "ndarray";
interface CommonOptions {
    onWarning?: (message: string) => void;
    signal?: AbortSignal;
}
type Input = string | URL | Blob | ArrayBuffer | ArrayBufferView;
interface RemoteOptions {
    headers?: Readonly<Record<string, string>> | Iterable<readonly [
        name: string,
        value: string
    ]>;
    timeout?: number;
}
type FormatName = "npy" | "npz" | "mat4" | "mat5" | "mat73" | "hdf5" | "netcdf" | "zarr2" | "zarr3" | "fits" | "fortran" | "raw" | "csv" | "tsv";
type TargetName = FormatName | "mat" | "zarr" | "json" | "references";
type Access = "sequential" | "direct" | "stream";
type MarkerSize = 2 | 4 | 8;
interface FortranOptions {
    spec?: string;
    access?: Access;
    recl?: number;
}
interface ReadOptions extends CommonOptions, FortranOptions, RemoteOptions {
    from?: FormatName | "mat" | "zarr";
    dtype?: TypeSpec;
    shape?: Shape | string;
    layout?: Layout;
    offset?: number;
    byteOrder?: ByteOrder;
    marker?: MarkerSize;
    delimiter?: string;
    decimal?: "." | ",";
    header?: boolean;
    skipRows?: number;
    skipFooter?: number;
    thousands?: string;
    widths?: readonly number[] | string;
    dates?: boolean | "iso" | "dmy" | "mdy";
    encoding?: string;
    quotes?: boolean;
    unscaled?: boolean;
    unpack?: boolean;
    followExternal?: boolean;
}
interface TransformOptions {
    var?: string | readonly string[];
    slice?: Slice;
    reshape?: Shape | string;
    transpose?: boolean;
    add?: number;
    scale?: number;
    pairs?: boolean;
    as?: TypeSpec;
    lossy?: boolean;
}
interface Progress {
    done: number;
    total: number;
    name: string;
}
interface EncodeOptions extends CommonOptions, FortranOptions {
    name?: string;
    outLayout?: Layout;
    outByteOrder?: ByteOrder;
    outMarker?: MarkerSize;
    outDelimiter?: string;
    formulaGuard?: boolean;
    strings?: "char" | "cell";
    compress?: boolean;
    level?: number;
    chunks?: Shape | string;
    shards?: Shape | string;
    codec?: "gzip" | "zstd" | "blosc";
    lossy?: boolean;
    skipUnsupported?: boolean;
    onProgress?: (progress: Progress) => void;
}
interface WriteOptions extends EncodeOptions {
    sync?: boolean;
}
interface Placeholder {
    readonly kind: "unsupported";
    readonly isColumn?: boolean;
    readonly className: string;
    readonly reason: string;
    readonly shape?: readonly number[];
    readonly attrs: Attributes;
}
declare class Unsupported {
    readonly kind = "unsupported";
    readonly dtype = "unsupported";
    readonly name: string;
    readonly className: string;
    readonly reason: string;
    readonly shape: number[];
    readonly attrs: Attributes;
    constructor(name: string, { className, reason, shape, attrs }: Placeholder);
}
interface List<Item = Value> extends Array<Item> {
    readonly shape: number[];
}
interface Struct {
    [name: string]: Value;
}
type AnySparse<D extends DType = NumberDType> = {
    [K in D]: SparseMatrix<K>;
}[D];
type Value = NDArray | string | Struct | List | AnySparse | Unsupported;
declare function isStruct(value: unknown): value is Struct;
declare function isList(value: unknown): value is List;
type AttributeInput = AttributeValue | Date | ArrayLike<number | bigint | boolean | string>;
type Saveable = NDArray | ArrayInput | NdarrayLike | AnySparse | Unsupported | object;
interface ValueOptions {
    attrs?: Readonly<Record<string, AttributeInput>>;
}
interface SaveOptions extends WriteOptions, ValueOptions {
    format?: TargetName;
}
declare function save(path: string | URL, value: Saveable, options?: SaveOptions): Promise<void>;
declare function encode(value: Saveable, options: EncodeOptions & ValueOptions & {
    format: TargetName;
}): Promise<Uint8Array<ArrayBuffer>>;
interface AppendOptions extends WriteOptions, Pick<ReadOptions, "dtype" | "shape" | "offset" | "byteOrder" | "marker" | "delimiter" | "header"> {
    format?: TargetName;
    lockTimeout?: number;
}
interface Appender extends AsyncDisposable {
    appendRows(rows: Saveable): Promise<void>;
    appendArray(value: Saveable, options?: {
        name?: string;
    }): Promise<void>;
    close(): Promise<void>;
}
declare function openAppender(path: string | URL, options?: AppendOptions): Promise<Appender>;
declare function appendRows(path: string | URL, rows: Saveable, options?: AppendOptions): Promise<void>;
declare function appendArray(path: string | URL, value: Saveable, options?: AppendOptions): Promise<void>;
type MapMode = "r" | "r+" | "w+" | "c";
interface MemmapOptions extends Pick<ReadOptions, "dtype" | "shape" | "layout" | "offset" | "byteOrder" | "onWarning"> {
    mode?: MapMode;
    from?: "npy" | "raw";
}
interface MemoryMap<D extends DType = DType> extends AsyncDisposable {
    readonly mode: MapMode;
    readonly dtype: D;
    readonly type: DataType;
    readonly shape: number[];
    readonly layout: Layout;
    readonly array: NDArray<D>;
    readonly bytes: Uint8Array;
    view(slice: Slice): NDArray<D>;
    read(slice?: Slice): Promise<NDArray<D>>;
    write(slice: Slice, values: ArrayInput | NDArray): Promise<void>;
    grow(shape: Shape): Promise<void>;
    flush(): Promise<void>;
    close(): Promise<void>;
}
declare function memmap<const Spec extends TypeSpec = DType>(path: string | URL, options?: MemmapOptions & {
    dtype?: Spec;
}): Promise<MemoryMap<DTypeOf<Spec>>>;
interface ConvertOptions extends ReadOptions, TransformOptions, WriteOptions {
    to?: TargetName;
    force?: boolean;
    stack?: boolean;
    concat?: boolean;
    part?: string;
    finish?: boolean;
}
declare function convert(inputs: Input | readonly Input[], output: string | URL, options?: ConvertOptions): Promise<void>;
interface AttributeDifference {
    readonly name: string;
    readonly kind: "attribute";
    readonly attribute: string;
    readonly a?: AttributeValue;
    readonly b?: AttributeValue;
}
interface Tolerance {
    rtol?: number;
    atol?: number;
}
interface Mismatch {
    readonly index: number[];
    readonly a: FieldValue;
    readonly b: FieldValue;
    readonly distance: number;
}
interface Mismatches {
    readonly count: number;
    readonly first: Mismatch;
    readonly largest: Mismatch;
}
interface DiffOptions extends ReadOptions, TransformOptions, Tolerance {
    squeeze?: boolean;
    attrs?: boolean;
}
type Difference = {
    readonly name: string;
} & ({
    readonly kind: "only";
    readonly in: "a" | "b";
} | {
    readonly kind: "unsupported";
    readonly in: "a" | "b";
    readonly reason: string;
} | {
    readonly kind: "shape";
    readonly a: number[];
    readonly b: number[];
} | {
    readonly kind: "dtype";
    readonly a: string;
    readonly b: string;
} | AttributeDifference | ({
    readonly kind: "values";
    readonly size: number;
    readonly types: [
        DataType,
        DataType
    ];
} & Mismatches));
interface DiffReport {
    readonly equal: boolean;
    readonly compared: number;
    readonly differences: Difference[];
}
declare function diff(a: Input, b: Input, options?: DiffOptions): Promise<DiffReport>;
type RecordItem = TypeSpec | {
    readonly dtype: TypeSpec;
    readonly shape: Shape;
};
type ArrayOfItem<Item> = NDArray<DTypeOf<Item extends TypeSpec ? Item : Item extends {
    dtype: infer Spec extends TypeSpec;
} ? Spec : never>>;
interface FortranReader extends AsyncDisposable {
    readonly byteOrder: ByteOrder;
    readonly marker?: MarkerSize;
    readonly count: number;
    readonly position: number;
    skip(records?: number): void;
    seek(record: number): void;
    next(): Promise<Uint8Array | undefined>;
    read<const Spec extends TypeSpec>(dtype: Spec, shape?: Shape): Promise<NDArray<DTypeOf<Spec>>>;
    readMany<const Items extends readonly RecordItem[]>(items: Items): Promise<{
        [I in keyof Items]: ArrayOfItem<Items[I]>;
    }>;
    readString(): Promise<string>;
    close(): Promise<void>;
}
type FortranFileOptions = CommonOptions & Pick<ReadOptions, "byteOrder" | "marker" | "access" | "recl">;
declare function openFortran(input: Input, options?: FortranFileOptions & RemoteOptions): Promise<FortranReader>;
interface FortranWriter extends AsyncDisposable {
    write(...values: Saveable[]): Promise<void>;
    close(): Promise<void>;
    abort(): Promise<void>;
}
declare function createFortran(path: string | URL, options?: FortranFileOptions & {
    sync?: boolean;
}): Promise<FortranWriter>;
interface ReadArrayOptions<As extends TypeSpec = TypeSpec> {
    slice?: Slice;
    as?: As;
    lossy?: boolean;
}
interface BlockOptions<As extends TypeSpec = TypeSpec> extends ReadArrayOptions<As> {
    maxBytes?: number;
}
type Block<D extends DType = DType> = NDArray<D> & {
    readonly start: number[];
};
interface Variable {
    readonly kind: "array";
    readonly name: string;
    readonly dtype: DType;
    readonly type: DataType;
    readonly shape: number[];
    readonly dims?: Dims;
    readonly layout: Layout;
    readonly attrs: Attributes;
    readonly compression?: string;
    read<const As extends TypeSpec = DType>(options?: ReadArrayOptions<As>): Promise<NDArray<DTypeOf<As>>>;
    blocks<const As extends TypeSpec = DType>(options?: BlockOptions<As>): AsyncGenerator<Block<DTypeOf<As>>>;
}
interface Group {
    readonly kind: "group" | "list" | "sparse";
    readonly name: string;
    readonly shape?: number[];
    readonly attrs: Attributes;
    children(): Promise<(Variable | Group | Unsupported)[]>;
}
interface PlainValues {
    number: number;
    bigint: bigint;
    boolean: boolean;
    string: string;
    Date: Date;
}
type PlainWord = keyof PlainValues;
type ArrayWord = Exclude<DType, "string"> | "text";
type Schema = `${PlainWord}${"" | "[]" | "[][]"}` | ArrayWord | `${ArrayWord}(${string})` | "sparse" | readonly [
    Schema
] | {
    readonly [name: string]: Schema;
};
type OfWord<Word> = Word extends PlainWord ? PlainValues[Word] : Word extends `${infer Item}[]` ? OfWord<Item>[] : Word extends `${infer Name}(${string})` ? OfWord<Name> : Word extends DType ? NDArray<Word> : Word extends "text" ? NDArray<"string"> : AnySparse;
type Members<S> = {
    -readonly [K in keyof S as K extends `${string}?` ? never : K]: Loaded<S[K]>;
} & {
    -readonly [K in keyof S as K extends `${infer Name}?` ? Name : never]?: Loaded<S[K]>;
};
type Loaded<S> = Schema extends S ? unknown : S extends string ? OfWord<S> : S extends readonly [
    infer Item
] ? Loaded<Item>[] : Members<S> extends infer All ? {
    [K in keyof All]: All[K];
} : never;
interface LoadOptions extends ReadOptions, Pick<TransformOptions, "var" | "lossy"> {
    squeeze?: boolean;
}
declare function load<const S extends Schema>(input: Input, options: LoadOptions & {
    schema: S;
}): Promise<Loaded<S>>;
declare function load(input: Input, options?: LoadOptions): Promise<Struct>;
declare function attrsOf(loaded: Struct | List): Attributes;
interface LoadArrayOptions<As extends TypeSpec = TypeSpec> extends ReadOptions, ReadArrayOptions<As> {
    name?: string;
}
declare function loadArray<const As extends TypeSpec = DType>(input: Input, options?: LoadArrayOptions<As>): Promise<NDArray<DTypeOf<As>>>;
declare function loadSparse(input: Input, options?: ReadOptions & {
    name?: string;
}): Promise<AnySparse>;
interface ArrayFile extends AsyncDisposable {
    readonly format: FormatName;
    readonly root: Group;
    list(): Promise<(Variable | Unsupported)[]>;
    variable(name?: string): Promise<Variable>;
    get(name: string): Promise<Variable | Group | Unsupported>;
    close(): Promise<void>;
}
declare function open(input: Input, options?: ReadOptions): Promise<ArrayFile>;
interface Histogram {
    readonly edges: number[];
    readonly counts: number[];
}
interface Summary {
    readonly nan: number;
    readonly inf: number;
    readonly min?: number | bigint;
    readonly max?: number | bigint;
    readonly mean?: number;
    readonly std?: number;
    readonly histogram?: Histogram;
}
interface StatsOptions extends ReadOptions, TransformOptions {
    bins?: number;
}
interface VariableStats extends Summary {
    readonly name: string;
    readonly dtype: DType;
    readonly type: DataType;
    readonly shape: number[];
    readonly count: number;
}
declare function stats(input: Input, options?: StatsOptions): Promise<VariableStats[]>;
type CardValue = string | number | bigint | boolean | Complex | null;
interface Card {
    readonly keyword: string;
    readonly value: CardValue;
    readonly comment: string;
}
declare function cardsOf({ attrs }: {
    readonly attrs: Attributes;
}): Card[];
export { type AppendOptions, type Appender, type ArrayFile, ArrayInput, AttributeValue, Attributes, type Block, ByteOrder, type Card, Complex, type ConvertOptions, DType, DataType, type DiffOptions, type DiffReport, type Difference, type FormatName, type FortranReader, type FortranWriter, type Group, type Input, Layout, type List, type LoadArrayOptions, type LoadOptions, type Loaded, type MemmapOptions, type MemoryMap, NDArray, type Progress, type ReadOptions, type SaveOptions, type Saveable, type Schema, Slice, SparseMatrix, type StatsOptions, type Struct, type TargetName, TypeSpec, Unsupported, type Value, type Variable, type VariableStats, appendArray, appendRows, attrsOf, cardsOf, convert, createFortran, diff, encode, isList, isStruct, load, loadArray, loadSparse, memmap, open, openAppender, openFortran, save, stats };
