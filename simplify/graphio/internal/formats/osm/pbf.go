package osm

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/gatemap/gatemap/simplify/graphio/internal/builder"
	"github.com/gatemap/gatemap/simplify/graphio/internal/cell"
	"github.com/gatemap/gatemap/simplify/graphio/internal/source"
	"github.com/gatemap/gatemap/simplify/internal/parallel"
)

// The format's own limits on a block's header and content.
const mostHeader, mostContent = 64 << 10, 32 << 20

var errDamaged = errors.New("its content is not valid")

func isPBF(head []byte) bool {
	return len(head) > 4 && head[0] == 0 && head[1] == 0 && bytes.HasPrefix(head[4:], []byte("\n\tOSMHeader"))
}

// A block is a run of some thousands of nodes or ways, compressed on its own.
type block struct {
	start, size int64 // of its blob in the file
	isHeader    bool
	hasNodes    bool
}

// readPBF makes two passes, first for the ways and then for their nodes, so memory
// follows the streets kept.
//
// paulmach/osm decodes in goroutines of its own and does not check indices into the
// string table, so one damaged upload would end the whole server.
func readPBF(b *builder.Builder, file *io.SectionReader) {
	if b.ReadingNodes {
		b.FailFile(errors.New("the vertex table must be a table, not an OpenStreetMap extract"))
	}
	e := newExtract(b)
	blocks := listBlocks(b.Input, file)
	eachBlock(b.Input, file, blocks, func(blk *block, content []byte) error {
		if blk.isHeader {
			return e.checkFeatures(content)
		}
		p, err := parseBlock(content)
		if err != nil {
			return err
		}
		blk.hasNodes = len(p.dense)+len(p.nodes) > 0
		return p.readWays(e)
	})
	e.index()
	blocks = slices.DeleteFunc(blocks, func(blk block) bool { return !blk.hasNodes })
	eachBlock(b.Input, file, blocks, func(_ *block, content []byte) error {
		p, _ := parseBlock(content) // the first pass has checked it
		return p.readNodes(e)
	})
	e.build()
}

// listBlocks reads the header before each block.
func listBlocks(in *source.Input, file *io.SectionReader) (blocks []block) {
	buffer := make([]byte, mostHeader)
	for at := int64(0); at < file.Size() && in.OK() && in.Context.Err() == nil; {
		var blk block
		var kind string
		_, err := file.ReadAt(buffer[:4], at)
		size := binary.BigEndian.Uint32(buffer)
		if err == nil && size > mostHeader {
			err = errDamaged
		} else if err == nil {
			_, err = file.ReadAt(buffer[:size], at+4)
			for f := range fields(buffer[:size], &err) {
				switch f.number {
				case 1:
					kind = string(f.bytes)
				case 3:
					blk.size = int64(min(f.value, mostContent+1))
				}
			}
		}
		blk.start, blk.isHeader = at+4+int64(size), kind == "OSMHeader"
		switch {
		case err == io.EOF || err == nil && blk.start+blk.size > file.Size():
			in.FailFile(fmt.Errorf("the file seems cut short: it ends inside the block at byte %d", at))
		case err != nil || blk.size == 0 || blk.size > mostContent || kind != "OSMData" && !blk.isHeader:
			failBlock(in, at, cmp.Or(err, errDamaged))
		case len(blocks) >= mostBlocks:
			in.FailFile(errors.New("the file has more blocks than the whole planet needs"))
		}
		blocks, at = append(blocks, blk), blk.start+blk.size
	}
	return blocks
}

const mostBlocks = 1 << 22

func failBlock(in *source.Input, at int64, cause error) {
	in.FailFile(fmt.Errorf("the block at byte %d cannot be read: %w", at, cause))
}

// eachBlock unpacks blocks on several cores, and calls read on each in order.
func eachBlock(in *source.Input, file *io.SectionReader, blocks []block, read func(*block, []byte) error) {
	unpackers := make([]unpacker, min(parallel.Workers(), 8))
	var total int64
	for batch := range slices.Chunk(blocks, len(unpackers)) {
		if !in.OK() {
			return
		}
		if err := parallel.For(in.Context, len(batch), len(batch), 1, func(_, i, _ int) { unpackers[i].unpack(file, batch[i]) }); err != nil {
			in.FailFile(err)
		}
		for i := 0; i < len(batch) && in.OK(); i++ {
			u := &unpackers[i]
			if total += int64(len(u.content)); total > in.Limits.UnpackedBytes {
				in.FailFile(in.Limits.UnpackedError("the file unpacks to"))
			} else if u.err == nil {
				u.err = read(&batch[i], u.content)
			}
			if u.err != nil {
				failBlock(in, batch[i].start, u.err)
			}
		}
	}
}

// An unpacker holds one block's content, and reuses its buffers for the next.
type unpacker struct {
	blob, content []byte
	err           error
}

func (u *unpacker) unpack(file *io.SectionReader, blk block) {
	u.blob, u.content = slices.Grow(u.blob[:0], int(blk.size))[:blk.size], u.content[:0]
	_, u.err = file.ReadAt(u.blob, blk.start)
	var packed []byte
	var size uint64
	for f := range fields(u.blob, &u.err) {
		switch f.number {
		case 1:
			u.content = append(u.content, f.bytes...)
		case 2:
			size = f.value
		case 3:
			packed = f.bytes
		default:
			u.err = errors.New(`it is not compressed with zlib; convert the file with "osmium cat"`)
		}
	}
	if u.err != nil || packed == nil {
		return
	}
	content, err := zlib.NewReader(bytes.NewReader(packed))
	if err == nil {
		// Reading to the end checks the checksum.
		buffer := bytes.NewBuffer(slices.Grow(u.content, int(min(size, mostContent))+bytes.MinRead))
		_, err = buffer.ReadFrom(io.LimitReader(content, mostContent+1))
		u.content = buffer.Bytes()
	}
	if err != nil || uint64(len(u.content)) != size || size > mostContent {
		u.err = errors.New("its compressed data is damaged")
	}
}

// checkFeatures refuses a file that needs more than this reader knows, such as a history file.
func (e *extract) checkFeatures(header []byte) (err error) {
	const requiredFeatures = 4
	for f := range fields(header, &err) {
		if feature := string(f.bytes); f.number == requiredFeatures && !slices.Contains([]string{"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"}, feature) {
			e.FailFile(fmt.Errorf("the file needs the feature %s, which cannot be read; use an extract of the current data", cell.Quote(feature)))
		}
	}
	return err
}
