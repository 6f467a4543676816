// Package arpa reads and writes back-off language models in the ARPA text format.
package arpa
