// Package text groups the work on characters and tokens that needs no model: Arabic letters and their normal forms
// (arabic), the repair of raw lines (clean), sentence boundaries (sentence) and English tokens (english).
//
// It may import base.
package text
