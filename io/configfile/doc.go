// Package configfile reads YAML configs strictly, and says what is wrong with them in a user's terms.
//
// It is for Wasl's own pipelines, and programs that want their configs read as strictly. Most programs need
// only [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package configfile
