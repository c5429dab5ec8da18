package formats

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/dualgap/dualgap/exact"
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
	proofMagic   = "dualgap proof"
	proofVersion = "1"
)

func proofPart(src source) *Part {
	return &Part{where: src.name, sections: []string{"proof"}, bind: func(doc *Document) error {
		doc.Proof = streamProof(src, 1, doc.Instance)
		return nil
	}}
}

// streamProof returns the proof in src, which starts at the given line of its
// file. Each pass reads it afresh, a node at a time.
func streamProof(src source, line int, in *model.Instance) model.Proof {
	return func(yield func(model.Node, error) bool) {
		_, err := scan(&reader{}, src, func(s *scanner, _ int64) (bool, error) {
			s.line = line
			return true, readProof(s, in, yield)
		})
		if err != nil {
			yield(model.Node{}, err)
		}
	}
}

func readProof(s *scanner, in *model.Instance, yield func(model.Node, error) bool) error {
	if err := readProofHeader(s, in); err != nil {
		return s.errorf(err, "the proof's header")
	}
	_, n := in.Size()
	for count := 1; ; count++ {
		word := s.word()
		node := model.Node{File: s.name, Line: s.line}
		var err error
		switch word {
		case "end":
			if s.skip() || s.err != nil {
				return s.errorf(errors.New("there is more text: remove it"), "after the proof's end")
			}
			return nil
		case "branch":
			node.Branch = true
			node.Facility, err = s.integer()
			node.Facility--
		case "leaf":
		case "":
			err = errors.New("the proof is cut short, with no end line: write it again")
		default:
			err = fmt.Errorf("%.40q is not branch, leaf or end: write the proof again", word)
		}
		if err == nil && s.onLine(node.Line) {
			node.V, err = readProofVector(s, n)
		}
		if err != nil {
			s.line = node.Line
			return s.errorf(err, "proof node %d", count)
		}
		if !yield(node, nil) {
			return nil
		}
	}
}

func readProofHeader(s *scanner, in *model.Instance) error {
	if s.word()+" "+s.word() != proofMagic {
		return fmt.Errorf("it must start with %q: give a proof that prove wrote", proofMagic+" "+proofVersion)
	}
	if version := s.word(); version != proofVersion {
		return fmt.Errorf("its version is %.20q, and this release reads %s: upgrade dualgap", version, proofVersion)
	}
	word := s.word()
	p, errM := s.integer()
	q, errN := s.integer()
	if word != "size" || cmp.Or(errM, errN) != nil {
		return errors.New("its second line must be \"size M N\", for M facilities and N customers")
	}
	if m, n := in.Size(); p != m || q != n {
		return fmt.Errorf("it is for a %d×%d instance, and this one is %d×%d: use the instance that it was made for", p, q, m, n)
	}
	return nil
}

func readProofVector(s *scanner, n int) ([]exact.Num, error) {
	line := s.line
	if word := s.word(); word != "v" {
		return nil, fmt.Errorf("%.40q is surplus: a node takes a line, and its vector starts with v", word)
	}
	s.numbers = &numbers{} // vectors are not added to one another
	v := make([]exact.Num, n)
	for j := range v {
		var err error
		if v[j], err = s.number(); s.line != line || errors.Is(err, errTruncated) {
			return nil, fmt.Errorf("v is cut short at %d of %d entries: write the proof again", j, n)
		} else if err != nil {
			return nil, err
		}
	}
	if s.onLine(line) {
		return nil, fmt.Errorf("v has more than %d entries: give one for each customer", n)
	}
	return v, nil
}

func writeProof(w *bufio.Writer, doc *Document) error {
	m, n := doc.Instance.Size()
	fmt.Fprintf(w, "%s %s\nsize %d %d\n", proofMagic, proofVersion, m, n)
	for node, err := range doc.Proof {
		if err != nil {
			return err
		}
		if node.Branch {
			w.WriteString("branch " + strconv.Itoa(node.Facility+1))
		} else {
			w.WriteString("leaf")
		}
		if node.V != nil {
			w.WriteString(" v")
		}
		for _, v := range node.V {
			w.WriteByte(' ')
			w.WriteString(numberText(v))
		}
		w.WriteByte('\n')
	}
	w.WriteString("end\n")
	return nil
}
