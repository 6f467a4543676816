// Package base groups the tools that know nothing of language: kinds of error (fault), compression, packed records
// (recordio) and rising numbers (eliasfano), hash tables (hashtable), sorting on disk (extsort), temporary files
// (spool), parallel work on a stream (ordered), overlapped cache misses (prefetch), runs of equal neighbours
// (adjacent), and what tests share (testenv).
//
// It imports no other group.
package base
