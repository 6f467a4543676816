// Package report writes pages of tables and charts as one HTML file.
//
// A page has no script and loads nothing, and every string in it is escaped, so corpus text stays text.
//
// It is for Wasl's own reports. Most programs need only [github.com/wasl-nlp/wasl] or, in a Beam pipeline,
// [github.com/wasl-nlp/wasl/transforms].
package report
