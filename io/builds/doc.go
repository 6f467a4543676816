// Package builds keeps finished builds in an output folder, and finds them again.
//
//	OUT/manifest.json              the current build's manifest, and its folder's name
//	OUT/current                    a link to that folder, on disk only
//	OUT/builds/ID/manifest.json    written last of a build's files
//	OUT/builds/ID/SCHEME/...
//	OUT/builds/history.json        which builds Wasl wrote, and in what order
//	OUT/builds/job.json            the cluster job that may be running
//	OUT/work/                      cache and scratch
//
// A build is published by replacing OUT/manifest.json, so a reader sees the
// previous build, whole, until the new one is whole.
//
// It is for programs that find or verify the files of a build. Most programs need only
// [github.com/wasl-nlp/wasl] or, in a Beam pipeline, [github.com/wasl-nlp/wasl/transforms].
package builds
