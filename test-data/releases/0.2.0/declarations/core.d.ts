/// <reference lib="esnext.disposable" />
export { e as ArrayInput, j as ArrayOptions, d as AttributeValue, A as Attributes, B as ByteOrder, k as ByteReader, l as ByteWriter, C as Complex, D as DType, m as DataOf, g as DataType, E as ElementOf, n as ErrorCode, o as Field, L as Layout, c as NDArray, p as NdfileError, R as RecordValue, a as Slice, b as SparseMatrix, T as TypeSpec, q as array, r as bits, s as bytes, t as fromNdarray, u as struct, v as toNdarray } from "./public-BMHUGy9R.js";
import "ndarray";
