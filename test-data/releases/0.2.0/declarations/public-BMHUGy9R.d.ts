/// <reference lib="esnext.disposable" />
import { NdArray, Data } from "ndarray";
type ByteOrder = "little" | "big";
type IntegerDType = "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64";
type FloatDType = "float16" | "float32" | "float64";
type ComplexDType = "complex64" | "complex128";
type TimeDType = "datetime64" | "timedelta64";
type NumberDType = "bool" | IntegerDType | FloatDType | ComplexDType;
type DType = NumberDType | TimeDType | "string" | "record" | "opaque";
type LongDouble = "x87" | "binary128";
interface TypeBase<D extends DType> {
    readonly dtype: D;
    readonly itemSize: number;
    readonly byteOrder: ByteOrder;
}
interface IntegerType extends TypeBase<IntegerDType> {
    readonly labels?: Readonly<Record<string, number | bigint>>;
}
interface FloatType extends TypeBase<FloatDType> {
    readonly storedAs?: LongDouble;
}
interface ComplexType extends TypeBase<ComplexDType> {
    readonly storedAs?: LongDouble | IntegerDType | "float16";
}
interface TimeType extends TypeBase<TimeDType> {
    readonly unit: string;
}
type TextEncoding = "utf-8" | "utf-16" | "utf-32";
interface StringType extends TypeBase<"string"> {
    readonly encoding: TextEncoding;
    readonly variableLength: boolean;
}
interface Field {
    readonly name: string;
    readonly type: DataType;
    readonly offset: number;
    readonly shape: readonly number[];
    readonly title?: string;
    readonly bits?: {
        readonly start: number;
        readonly length: number;
        readonly order: ByteOrder;
    };
}
interface RecordType extends TypeBase<"record"> {
    readonly fields: readonly Field[];
}
type NumberType = TypeBase<"bool"> | IntegerType | FloatType | ComplexType;
type DataType = NumberType | TimeType | StringType | RecordType | TypeBase<"opaque">;
type TypeOf<D extends DType> = DataType & {
    readonly dtype: D;
};
interface Complex {
    re: number;
    im: number;
}
type FieldValue = number | bigint | boolean | string | Complex | Uint8Array | RecordValue | FieldValue[];
interface RecordValue {
    [field: string]: FieldValue;
}
interface Elements {
    bool: [
        Uint8Array,
        boolean
    ];
    int8: [
        Int8Array,
        number
    ];
    int16: [
        Int16Array,
        number
    ];
    int32: [
        Int32Array,
        number
    ];
    int64: [
        BigInt64Array,
        bigint
    ];
    uint8: [
        Uint8Array,
        number
    ];
    uint16: [
        Uint16Array,
        number
    ];
    uint32: [
        Uint32Array,
        number
    ];
    uint64: [
        BigUint64Array,
        bigint
    ];
    float16: [
        Float32Array,
        number
    ];
    float32: [
        Float32Array,
        number
    ];
    float64: [
        Float64Array,
        number
    ];
    complex64: [
        Float32Array,
        Complex
    ];
    complex128: [
        Float64Array,
        Complex
    ];
    datetime64: [
        BigInt64Array,
        bigint
    ];
    timedelta64: [
        BigInt64Array,
        bigint
    ];
    string: [
        string[],
        string
    ];
    record: [
        Uint8Array,
        RecordValue
    ];
    opaque: [
        Uint8Array,
        Uint8Array
    ];
}
type DataOf<D extends DType = DType> = Elements[D][0];
type ElementOf<D extends DType = DType> = Elements[D][1];
type TypedArray = Exclude<DataOf, string[]>;
declare const NUMBER_CODES: {
    readonly b1: "bool";
    readonly i1: "int8";
    readonly i2: "int16";
    readonly i4: "int32";
    readonly i8: "int64";
    readonly u1: "uint8";
    readonly u2: "uint16";
    readonly u4: "uint32";
    readonly u8: "uint64";
    readonly f2: "float16";
    readonly f4: "float32";
    readonly f8: "float64";
    readonly c8: "complex64";
    readonly c16: "complex128";
};
type TypeSpec = DType | (string & {}) | DataType;
type DTypeOfCode<Code extends string> = Code extends keyof typeof NUMBER_CODES ? (typeof NUMBER_CODES)[Code] : Code extends `${string}${":" | "," | "{" | ";"}${string}` ? "record" : Code extends `${"U" | "S"}${number}` ? "string" : Code extends `${"M8" | "datetime64"}${string}` ? "datetime64" : Code extends `${"m8" | "timedelta64"}${string}` ? "timedelta64" : DType;
type DTypeOf<Spec extends TypeSpec> = Spec extends DType ? Spec : Spec extends DataType ? Spec["dtype"] : Spec extends `${"<" | ">" | "=" | "|"}${infer Code}` ? DTypeOfCode<Code> : DTypeOfCode<Spec & string>;
type Layout = "C" | "F";
type Shape = readonly number[];
type Slice = string | number | readonly (string | number)[];
type Dims = readonly (string | null)[];
type Json = number | boolean | string | Json[] | {
    [name: string]: Json;
};
type Nested<T> = T | Nested<T>[];
type ErrorCode = "unknown-format" | "corrupt" | "truncated" | "unsupported" | "lossy" | "not-found" | "limit" | "usage" | "io";
declare class NdfileError extends Error {
    readonly name = "NdfileError";
    readonly code: ErrorCode;
    constructor(code: ErrorCode, message: string, options?: {
        cause?: unknown;
    });
}
type Primitive = number | bigint | boolean | string;
interface View {
    readonly shape: number[];
    readonly stride: number[];
    readonly offset: number;
}
type AttributeValue = string | number | bigint | boolean | null | Complex | string[] | NDArray;
type Attributes = Record<string, AttributeValue>;
type PartOf<D extends DType> = D extends "complex64" ? "float32" : D extends "complex128" ? "float64" : D;
type Bound = number | null | undefined;
declare class StridedArray<D extends DType = DType> {
    #private;
    readonly dtype: D;
    readonly type: TypeOf<D>;
    readonly data: DataOf<D>;
    readonly shape: number[];
    readonly stride: number[];
    readonly offset: number;
    attrs: Attributes;
    dims?: Dims;
    constructor(type: TypeOf<D>, data: DataOf<D>, view: View, attrs?: Attributes);
    get size(): number;
    get dimension(): number;
    get order(): number[];
    get layout(): Layout;
    index(...indices: number[]): number;
    get(...indices: number[]): ElementOf<D>;
    set(...indicesThenValue: (number | ElementOf<D>)[]): ElementOf<D>;
    lo(...starts: Bound[]): StridedArray<D>;
    hi(...ends: Bound[]): StridedArray<D>;
    step(...steps: Bound[]): StridedArray<D>;
    pick(...indices: Bound[]): StridedArray<D>;
    slice(...items: Slice[]): StridedArray<D>;
    transpose(...axes: number[]): StridedArray<D>;
    get T(): StridedArray<D>;
    reshape(shape: Shape | number, ...more: number[]): StridedArray<D>;
    copy(layout?: Layout): StridedArray<D>;
    astype<const Spec extends TypeSpec>(spec: Spec, options?: {
        lossy?: boolean;
    }): NDArray<DTypeOf<Spec>>;
    item(): ElementOf<D>;
    [Symbol.iterator](): IterableIterator<ElementOf<D> | StridedArray<D>>;
    toTypedArray(layout?: Layout): DataOf<D>;
    toDates(options?: {
        lossy?: boolean;
    }): Date[];
    toJSON(): Json;
    toArray(rank: 1): ElementOf<D>[];
    toArray(rank: 2): ElementOf<D>[][];
    toArray(rank: 3): ElementOf<D>[][][];
    toArray(): Nested<ElementOf<D>>;
    get real(): StridedArray<PartOf<D>>;
    get imag(): StridedArray<PartOf<D>>;
    field(name: string): NDArray;
    toString(): string;
    [Symbol.toPrimitive](hint: string): Primitive;
}
type NDArray<D extends DType = DType> = {
    [K in D]: StridedArray<K>;
}[D];
declare const NDArray: {
    [Symbol.hasInstance](value: unknown): value is NDArray;
};
type Scalar = number | bigint | boolean | string | Complex | Date;
type ArrayInput = Scalar | RecordValue | TypedArray | readonly ArrayInput[];
interface ArrayOptions {
    shape?: Shape;
    layout?: Layout;
    attrs?: Attributes;
    dims?: Dims;
}
type PlainDType = "int8" | "int16" | "int32" | "int64" | "uint8" | "uint16" | "uint32" | "uint64" | "float32" | "float64";
type DTypeOfData<Data> = {
    [D in PlainDType]: Data extends DataOf<D> ? D : never;
}[PlainDType];
type Innermost<T, Depth extends unknown[] = [
]> = Depth["length"] extends 8 ? unknown : T extends readonly (infer Item)[] ? Innermost<Item, [
    ...Depth,
    0
]> : T extends TypedArray ? T[number] : T;
type DTypeOfValue<T> = [
    T
] extends [
    number
] ? "float64" : [
    T
] extends [
    bigint
] ? "int64" : [
    T
] extends [
    boolean
] ? "bool" : [
    T
] extends [
    string
] ? "string" : [
    T
] extends [
    Date
] ? "datetime64" : [
    T
] extends [
    Complex | number
] ? "complex128" : DType;
declare function array<const Spec extends TypeSpec>(values: ArrayInput, options: ArrayOptions & {
    dtype: Spec;
}): NDArray<DTypeOf<Spec>>;
declare function array<Data extends TypedArray>(values: Data, options?: ArrayOptions): NDArray<DTypeOfData<Data>>;
declare function array<Values extends ArrayInput>(values: Values, options?: ArrayOptions): NDArray<DTypeOfValue<Innermost<Values>>>;
interface NdarrayLike<Data = unknown> extends View {
    readonly data: Data;
}
interface Clone<D extends DType = DType> extends NdarrayLike<DataOf> {
    readonly dtype: D;
    readonly type: DataType;
    readonly attrs: Attributes;
    readonly dims?: Dims;
}
declare function fromNdarray<D extends DType>(source: Clone<D>): NDArray<D>;
declare function fromNdarray<Data extends TypedArray>(source: NdarrayLike<Data>): NDArray<DTypeOfData<Data>>;
declare function fromNdarray(source: NdarrayLike): NDArray;
interface SparseParts<D extends DType> {
    shape: readonly number[];
    data: StridedArray<D>;
    indices: ArrayLike<number>;
    indptr: ArrayLike<number>;
    attrs?: Attributes;
}
type Indices = Int32Array | Float64Array;
declare class SparseMatrix<D extends DType = NumberDType> {
    #private;
    readonly dtype: D;
    readonly shape: [
        rows: number,
        columns: number
    ];
    readonly data: DataOf<D>;
    readonly indices: Indices;
    readonly indptr: Indices;
    attrs: Attributes;
    readonly values: StridedArray<D>;
    constructor({ shape, data, indices, indptr, attrs }: SparseParts<D>);
    get nnz(): number;
    get(row: number, column: number): ElementOf<D>;
    toDense(): StridedArray<D>;
    toJSON(): Json;
}
type NdarrayData<D extends DType> = D extends "uint64" ? BigUint64Array<ArrayBuffer> : D extends "int64" | "datetime64" | "timedelta64" ? BigInt64Array<ArrayBuffer> : Extract<DataOf<D>, Data>;
declare function toNdarray<D extends Exclude<DType, "complex64" | "complex128" | "record" | "opaque">>(source: StridedArray<D>): NdArray<NdarrayData<D>>;
type Bytes = ArrayBufferView | ArrayBuffer;
interface BitFieldOptions {
    start: number;
    length: number;
    order: ByteOrder;
    signed?: boolean;
}
declare function getBig(source: Bytes, field: BitFieldOptions): bigint;
declare function get(source: Bytes, field: BitFieldOptions): number;
declare function set(target: Bytes, field: BitFieldOptions, value: number | bigint): void;
declare function packBits(values: ArrayLike<number | boolean>, { order }?: {
    order?: ByteOrder;
}): Uint8Array;
declare function unpackBits(source: Bytes, options?: {
    order?: ByteOrder;
    count?: number;
}): Uint8Array;
type bits_BitFieldOptions = BitFieldOptions;
declare const bits_get: typeof get;
declare const bits_getBig: typeof getBig;
declare const bits_packBits: typeof packBits;
declare const bits_set: typeof set;
declare const bits_unpackBits: typeof unpackBits;
declare namespace bits {
    export { type bits_BitFieldOptions as BitFieldOptions, bits_get as get, bits_getBig as getBig, bits_packBits as packBits, bits_set as set, bits_unpackBits as unpackBits };
}
interface IntegerOptions {
    byteOrder: ByteOrder;
    signed?: boolean;
}
declare function fromInt(value: number | bigint, length: number, options: IntegerOptions): Uint8Array;
declare function toInt(source: Bytes, options: IntegerOptions): bigint;
declare function toHex(source: Bytes, separator?: string): string;
declare function fromHex(text: string): Uint8Array;
declare function toBitString(source: Bytes, separator?: string): string;
declare function fromBitString(text: string): Uint8Array;
interface VarintOptions {
    signed?: "zigzag" | "leb128";
}
declare function toVarint(value: number | bigint, { signed }?: VarintOptions): Uint8Array;
declare function fromVarint(source: Bytes, { signed, offset }?: VarintOptions & {
    offset?: number;
}): {
    value: bigint;
    length: number;
};
type bytes_IntegerOptions = IntegerOptions;
type bytes_VarintOptions = VarintOptions;
declare const bytes_fromBitString: typeof fromBitString;
declare const bytes_fromHex: typeof fromHex;
declare const bytes_fromInt: typeof fromInt;
declare const bytes_fromVarint: typeof fromVarint;
declare const bytes_toBitString: typeof toBitString;
declare const bytes_toHex: typeof toHex;
declare const bytes_toInt: typeof toInt;
declare const bytes_toVarint: typeof toVarint;
declare namespace bytes {
    export { type bytes_IntegerOptions as IntegerOptions, type bytes_VarintOptions as VarintOptions, bytes_fromBitString as fromBitString, bytes_fromHex as fromHex, bytes_fromInt as fromInt, bytes_fromVarint as fromVarint, bytes_toBitString as toBitString, bytes_toHex as toHex, bytes_toInt as toInt, bytes_toVarint as toVarint };
}
type LengthPrefix = 1 | 2 | 4 | 8 | "varint";
declare class ByteReader {
    #private;
    constructor(source: Bytes, { byteOrder }?: {
        byteOrder?: ByteOrder;
    });
    get position(): number;
    get remaining(): number;
    seek(position: number): this;
    skip(length: number): this;
    bytes(length: number): Uint8Array;
    read<const Spec extends TypeSpec>(type: Spec): ElementOf<DTypeOf<Spec>>;
    array<const Spec extends TypeSpec>(type: Spec, shape: Shape | number, layout?: Layout): NDArray<DTypeOf<Spec>>;
    int(length: number, { signed }?: {
        signed?: boolean | undefined;
    }): bigint;
    varint(options?: VarintOptions): bigint;
    cString(): string;
    prefixedString(prefix: LengthPrefix): string;
    guid(): string;
}
declare class ByteWriter {
    #private;
    constructor({ byteOrder }?: {
        byteOrder?: ByteOrder;
    });
    get position(): number;
    bytes(source: Bytes): this;
    skip(length: number): this;
    write(spec: TypeSpec, values: ArrayInput | NDArray, layout?: Layout): this;
    int(value: number | bigint, length: number, { signed }?: {
        signed?: boolean | undefined;
    }): this;
    varint(value: number | bigint, options?: VarintOptions): this;
    cString(text: string): this;
    prefixedString(text: string, prefix: LengthPrefix): this;
    guid(text: string): this;
    toBytes(): Uint8Array;
}
type DataModel = "LP64" | "LLP64";
interface CStructOptions {
    name?: string;
    model?: DataModel;
    byteOrder?: ByteOrder;
}
declare function parseCStruct(source: string, options?: CStructOptions): RecordType;
type StructValue = number | bigint | boolean | Uint8Array | Complex;
type PackValue = StructValue | string;
declare function calcSize(format: string): number;
declare function pack(format: string, ...values: PackValue[]): Uint8Array;
declare function packInto(format: string, target: Bytes, offset: number, ...values: PackValue[]): void;
declare function unpack(format: string, source: Bytes): StructValue[];
declare function unpackFrom(format: string, source: Bytes, offset?: number): StructValue[];
declare function iterUnpack(format: string, source: Bytes): IterableIterator<StructValue[]>;
type struct_StructValue = StructValue;
declare const struct_calcSize: typeof calcSize;
declare const struct_iterUnpack: typeof iterUnpack;
declare const struct_pack: typeof pack;
declare const struct_packInto: typeof packInto;
declare const struct_unpack: typeof unpack;
declare const struct_unpackFrom: typeof unpackFrom;
declare namespace struct {
    export { type struct_StructValue as StructValue, struct_calcSize as calcSize, parseCStruct as fromC, struct_iterUnpack as iterUnpack, struct_pack as pack, struct_packInto as packInto, struct_unpack as unpack, struct_unpackFrom as unpackFrom };
}
export { type Attributes as A, type ByteOrder as B, type Complex as C, type DType as D, type ElementOf as E, type FieldValue as F, type Layout as L, type NumberDType as N, type RecordValue as R, type Shape as S, type TypeSpec as T, type Slice as a, SparseMatrix as b, NDArray as c, type AttributeValue as d, type ArrayInput as e, type NdarrayLike as f, type DataType as g, type DTypeOf as h, type Dims as i, type ArrayOptions as j, ByteReader as k, ByteWriter as l, type DataOf as m, type ErrorCode as n, type Field as o, NdfileError as p, array as q, bits as r, bytes as s, fromNdarray as t, struct as u, toNdarray as v };
