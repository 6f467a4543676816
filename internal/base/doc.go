// Package base groups the tools that know nothing of language: kinds of error (fault), compression, packed records
// (recordio), hash tables (hashtable), runs of equal neighbours (adjacent), and what tests share (testenv).
//
// It imports no other group.
package base
