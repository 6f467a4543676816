// Package moses reads and writes the text formats of the Moses toolkit.
package moses
