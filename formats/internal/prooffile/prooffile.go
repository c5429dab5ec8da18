// Package prooffile reads and writes the text of a branch-and-bound proof.
package prooffile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/dualgap/dualgap/exact"
	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/source"
	"github.com/dualgap/dualgap/model"
)

// A proof is text, a node to a line in preorder, with the open side first:
//
//	dualgap proof 1
//	size M N
//	branch FACILITY [v V1 … VN]
//	leaf [v V1 … VN]
//	end
const (
	magic         = "dualgap proof"
	formatVersion = "1"
)

// Part returns the part for a proof file. The file is read only when the proof is used.
func Part(src source.File) *content.Part {
	return &content.Part{Where: src.Name, Sections: []string{"proof"}, Bind: func(doc *content.Document) error {
		doc.Proof = Stream(src, 1, doc.Instance)
		return nil
	}}
}

// Stream returns the proof in src, which starts at the given line of its
// file. Each pass reads it afresh, a node at a time.
func Stream(src source.File, line int, in *model.Instance) model.Proof {
	proof := func(yield func(model.Node, error) bool) {
		_, err := source.Scan(src.Reader(), src, func(s *source.Scanner, _ int64) (bool, error) {
			s.Line = line
			return true, readProof(s, in, yield)
		})
		if err != nil {
			yield(model.Node{}, err)
		}
	}
	if src.IsLarge() {
		return readAhead(proof)
	}
	return proof
}

func readProof(s *source.Scanner, in *model.Instance, yield func(model.Node, error) bool) error {
	if err := readProofHeader(s, in); err != nil {
		return s.Errorf(err, "the proof's header")
	}
	_, n := in.Size()
	for count := 1; ; count++ {
		word := s.WordBytes()
		node := model.Node{File: s.Name, Line: s.Line}
		var err error
		switch string(word) {
		case "end":
			moreText := s.Skip()
			if moreText || s.Err != nil {
				return s.Errorf(errors.New("there is more text: remove it"), "after the proof's end")
			}
			return nil
		case "branch":
			node.Branch = true
			node.Facility, err = s.Integer()
			node.Facility--
		case "leaf":
		case "":
			err = errors.New("the proof is cut short, with no end line: write it again")
		default:
			err = fmt.Errorf("%.40q is not branch, leaf or end: write the proof again", word)
		}
		if err == nil && s.OnLine(node.Line) {
			node.V, err = readProofVector(s, n)
		}
		if err != nil {
			s.Line = node.Line
			return s.Errorf(err, "proof node %d", count)
		}
		if !yield(node, nil) {
			return nil
		}
	}
}

func readProofHeader(s *source.Scanner, in *model.Instance) error {
	first := s.Word()
	second := s.Word()
	if first+" "+second != magic {
		return fmt.Errorf("it must start with %q: give a proof that prove wrote", magic+" "+formatVersion)
	}
	if version := s.Word(); version != formatVersion {
		return fmt.Errorf("its version is %.20q, and this release reads %s: upgrade dualgap", version, formatVersion)
	}
	word := s.Word()
	p, errM := s.Integer()
	q, errN := s.Integer()
	if word != "size" || cmp.Or(errM, errN) != nil {
		return errors.New("its second line must be \"size M N\", for M facilities and N customers")
	}
	if m, n := in.Size(); p != m || q != n {
		return fmt.Errorf("it is for a %d×%d instance, and this one is %d×%d: use the instance that it was made for", p, q, m, n)
	}
	return nil
}

func readProofVector(s *source.Scanner, n int) ([]exact.Num, error) {
	line := s.Line
	if word := s.Word(); word != "v" {
		return nil, fmt.Errorf("%.40q is not expected here: write one node on each line, where the vector starts with v", word)
	}
	s.Numbers.Restart() // each vector has its own limit on denominators, since vectors are never summed together
	v := make([]exact.Num, n)
	for j := range v {
		var err error
		v[j], err = s.Number()
		if s.Err != nil && err != nil {
			return nil, s.Err
		}
		if s.Line != line || err != nil && errors.Is(err, source.ErrTruncated) {
			return nil, fmt.Errorf("v is cut short at %d of %d entries: write the proof again", j, n)
		}
		if err != nil {
			return nil, err
		}
	}
	if s.OnLine(line) {
		return nil, fmt.Errorf("v has more than %d entries: give one for each customer", n)
	}
	return v, nil
}

// Write writes the document's proof.
func Write(w *bufio.Writer, doc *content.Document) error {
	m, n := doc.Instance.Size()
	fmt.Fprintf(w, "%s %s\nsize %d %d\n", magic, formatVersion, m, n)
	var line []byte
	for node, err := range doc.Proof {
		if err != nil {
			return err
		}
		line = appendNode(line[:0], node)
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	w.WriteString("end\n")
	return nil
}

func appendNode(text []byte, node model.Node) []byte {
	if node.Branch {
		text = append(text, "branch "...)
		text = strconv.AppendInt(text, int64(node.Facility)+1, 10)
	} else {
		text = append(text, "leaf"...)
	}
	if node.V != nil {
		text = append(text, " v"...)
	}
	for _, v := range node.V {
		text = append(text, ' ')
		text = source.AppendNumber(text, v)
	}
	return append(text, '\n')
}

// Matches reports whether the text starts as a proof does.
func Matches(head string) bool { return strings.HasPrefix(head, magic) }
