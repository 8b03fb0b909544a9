package source

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
)

// decode turns a file's bytes into UTF-8 with "\n" for every line end.
func decode(raw *bufio.Reader) (io.Reader, *normalizer, error) {
	head, _ := raw.Peek(512)
	declared, err := encodingOf(head)
	if err != nil {
		return nil, nil, err
	}
	var text io.Reader = raw
	if declared != nil {
		text = transform.NewReader(raw, declared.NewDecoder())
	} else if bytes.Count(head, []byte{0}) > len(head)/32+1 {
		return nil, nil, errors.New("this is a binary file, and not one of the formats that can be read")
	}
	n := &normalizer{}
	return transform.NewReader(text, n), n, nil
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// encodingOf returns the encoding that the start of a file shows or declares.
// It returns nil for UTF-8 and Windows-1252, which the normalizer tells apart.
func encodingOf(head []byte) (encoding.Encoding, error) {
	var zeros [2]int // at even and at odd places
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case starts("\xff\xfe"), zeros[1] > max(1, len(head)/8, 8*zeros[0]):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case starts("\xfe\xff"), zeros[0] > max(1, len(head)/8, 8*zeros[1]):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil
	}
	match := xmlEncoding.FindSubmatch(head)
	// A declaration of UTF-16 that reads as ASCII was left behind by an editor.
	if match == nil || strings.HasPrefix(strings.ToLower(string(match[1])), "utf") {
		return nil, nil
	}
	declared, err := htmlindex.Get(string(match[1]))
	if err != nil {
		return nil, fmt.Errorf("the file declares the unknown encoding %s; save it as UTF-8", cell.Quote(match[1]))
	}
	if declared == charmap.Windows1252 {
		return nil, nil
	}
	return declared, nil
}

// A normalizer passes UTF-8 through, reads other bytes as Windows-1252, unifies
// line ends, and drops a byte-order mark and the end-of-file mark of DOS.
type normalizer struct {
	transform.NopResetter
	started   bool
	afterCR   bool
	sawLegacy bool // whether some byte was not UTF-8
}

var byteOrderMark = []byte("\ufeff")

func (n *normalizer) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		rest := src[read:]
		if run := plainRun(rest[:min(len(rest), len(dst)-written)]); run > 0 {
			if n.afterCR && rest[0] == '\n' {
				written += copy(dst[written:], rest[1:run])
			} else {
				written += copy(dst[written:], rest[:run])
			}
			read, n.started, n.afterCR = read+run, true, false
			continue
		}
		if !atEOF && (!utf8.FullRune(rest) || string(rest) == "\x1a") {
			return written, read, transform.ErrShortSrc
		}
		c, size := utf8.DecodeRune(rest)
		switch {
		case c == '\r':
			written += copy(dst[written:], "\n")
		case string(rest) == "\x1a", !n.started && bytes.HasPrefix(rest, byteOrderMark):
		case c < utf8.RuneSelf || size > 1:
			written += copy(dst[written:], rest[:size])
		default:
			n.sawLegacy = true
			written += utf8.EncodeRune(dst[written:], windows1252(rest[0]))
		}
		read, n.started, n.afterCR = read+size, true, c == '\r'
	}
	return written, read, nil
}

// plainRun counts the leading bytes that need no change.
func plainRun(text []byte) int {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	start := 0
	// Eight bytes at a time: one that equals a mark becomes 0, and so gets its high bit from subtracting 1.
	for ; start+8 <= len(text); start += 8 {
		if w := binary.LittleEndian.Uint64(text[start:]); (w|((w^ones*'\r')-ones)|((w^ones*0x1a)-ones))&highBits != 0 {
			break
		}
	}
	for i, c := range text[start:] {
		if c >= utf8.RuneSelf || c == '\r' || c == 0x1a {
			return start + i
		}
	}
	return len(text)
}

// windows1252 maps the five unassigned bytes to distinct characters, so that no two ids merge.
func windows1252(c byte) rune {
	if r := charmap.Windows1252.DecodeByte(c); r != utf8.RuneError {
		return r
	}
	return rune(c)
}
