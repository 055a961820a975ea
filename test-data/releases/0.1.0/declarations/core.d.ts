/// <reference lib="esnext.disposable" />
export { g as ArrayInput, i as ArrayOptions, f as AttributeValue, A as Attributes, B as ByteOrder, j as ByteReader, k as ByteWriter, C as Complex, D as DType, l as DataOf, d as DataType, E as ElementOf, m as ErrorCode, n as Field, L as Layout, c as NDArray, o as NdfileError, R as RecordValue, a as Slice, b as SparseMatrix, T as TypeSpec, p as array, q as bits, r as bytes, s as fromNdarray, t as struct, u as toNdarray } from "./public-CXxDSkZe.js";
import "ndarray";
