package formats

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/dualgap/dualgap/formats/internal/benchmark"
	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/document"
	"github.com/dualgap/dualgap/formats/internal/mip"
	"github.com/dualgap/dualgap/formats/internal/prooffile"
	"github.com/dualgap/dualgap/internal/safefile"
	"github.com/dualgap/dualgap/internal/spell"
)

// Format is a format that can be written.
type Format string

// The formats that can be written. YAML and JSON hold a whole case, and the others
// only its instance.
const (
	YAML   Format = "yaml"
	JSON   Format = "json"
	UflLib Format = "ufllib"
	LP     Format = "lp"  // the model (1)–(5), or the strong relaxation if the case is relaxed
	MPS    Format = "mps" // the same, in free MPS
)

// writer writes to a buffer, which keeps the first error in writing for its Flush.
type writer func(*bufio.Writer, *content.Document) error

func (write writer) to(out io.Writer, doc *content.Document) error {
	const bufferSize = 64 << 10 // few system calls for a large instance
	w := bufio.NewWriterSize(out, bufferSize)
	if err := write(w, doc); err != nil {
		return err
	}
	return w.Flush()
}

// writables lists the formats that can be written. A new writer is one more entry.
var writables = []struct {
	format Format
	write  writer
}{
	{YAML, document.Layout{}.Write},
	{JSON, document.Layout{JSON: true}.Write},
	{UflLib, benchmark.WriteUflLib},
	{LP, mip.WriteLP},
	{MPS, mip.WriteMPS},
}

func writerFor(format Format) (writer, error) {
	var names []string
	for _, w := range writables {
		if w.format == format {
			return w.write, nil
		}
		names = append(names, string(w.format))
	}
	return nil, fmt.Errorf("the format %q cannot be written: %s", format, spell.Suggest(string(format), names))
}

// Write writes a document with no loss of digits. If the format cannot hold one of
// its numbers, it returns an error and writes nothing.
func Write(out io.Writer, doc *Document, format Format) error {
	write, err := writerFor(format)
	if err != nil {
		return err
	}
	if err := doc.Validate(); err != nil {
		return err
	}
	return write.to(out, doc.internal())
}

// inlineLimit is the most numbers that Save leaves inside a document for one part.
const inlineLimit = 5000

// Save writes a document to path, as JSON if that ends in .json and otherwise as
// YAML. A large instance goes to path.instance and a large proof to path.proof,
// which the document names. Each file appears whole or not at all.
func Save(path string, doc *Document) error {
	if err := doc.Validate(); err != nil {
		return err
	}
	save := func(path string, write writer) error {
		return safefile.Write(path, func(out io.Writer) error { return write.to(out, doc.internal()) })
	}
	l := document.Layout{JSON: strings.EqualFold(filepath.Ext(path), ".json")}
	var instanceErr, proofErr error
	if m, n := doc.Instance.Size(); m*n > inlineLimit && doc.Geometry == nil && safefile.Regular(path) {
		l.InstanceFile = filepath.Base(path) + ".instance"
		instanceErr = save(path+".instance", benchmark.WriteUflLib)
	}
	if proofIsLarge(doc) && safefile.Regular(path) {
		l.ProofFile = filepath.Base(path) + ".proof"
		proofErr = save(path+".proof", prooffile.Write)
	}
	if err := cmp.Or(instanceErr, proofErr); err != nil {
		return err
	}
	return save(path, l.Write)
}

func proofIsLarge(doc *Document) bool {
	if doc.Proof == nil {
		return false
	}
	size := 0
	for node, err := range doc.Proof {
		size += 1 + len(node.V)
		if size > inlineLimit || err != nil { // writing it reports the error
			return true
		}
	}
	return false
}
