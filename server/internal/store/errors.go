package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"syscall"

	"github.com/jackc/pgx/v5/pgconn"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

var (
	// ErrNotFound reports something that was never stored, was deleted or has expired.
	ErrNotFound = errors.New("not found")
	// ErrDiskFull reports a write that found no room. The store is as it was.
	ErrDiskFull = errors.New("the server's disk is full, so nothing new can be saved; what it holds already is safe")
	// ErrStorageLimit reports a write that would pass [Options].MaxBytes.
	ErrStorageLimit = errors.New("the server's storage is full")
	// ErrViewLimit reports a saved view that would pass an allowance.
	ErrViewLimit = errors.New("no more views can be saved")
	// ErrUnavailable reports a database that is down, restarting or out of connections.
	ErrUnavailable = errors.New("the server's database does not answer; try again in a moment")
	// ErrNewer reports a store that a later version of the program has written.
	ErrNewer = errors.New("a newer version of gatemap wrote this store; upgrade gatemap to open it")
)

// PostgreSQL's error codes.
const (
	codeDeadlock            = "40P01"
	codeDiskFull            = "53100"
	codeForeignKeyViolation = "23503"
	codeInvalidText         = "22021"
	codeNoPrivilege         = "42501"
)

// IsDiskFull reports whether err, which may come straight from the database,
// means that a write found no room.
func IsDiskFull(err error) bool { return errors.Is(translate(err), ErrDiskFull) }

// Translate turns an error that came straight from the database into this package's.
func Translate(err error) error { return translate(err) }

// isOutage reports whether err comes from a lost connection or a database that is not ready.
func isOutage(err error) bool {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		// Connection faults, shutdowns and start-ups, too many connections, and a standby during a failover.
		return strings.HasPrefix(e.Code, "08") || strings.HasPrefix(e.Code, "57P") || e.Code == "53300" || e.Code == "25006"
	}
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		return e.Code()&0xff == sqlite3.SQLITE_BUSY
	}
	if errors.Is(err, context.Canceled) {
		return false
	}
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	_, network := errors.AsType[*net.OpError](err)
	return connecting || network || errors.Is(err, driver.ErrBadConn) || errors.Is(err, sql.ErrConnDone) ||
		errors.Is(err, pgconn.ErrConnClosed) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)
}

func isDeadlock(err error) bool {
	e, ok := errors.AsType[*pgconn.PgError](err)
	return ok && e.Code == codeDeadlock
}

// translate turns the errors of both databases into this package's.
func translate(err error) error {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		switch e.Code() {
		// A quota or a file size limit comes back as a failed write.
		case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE:
			return ErrDiskFull
		case sqlite3.SQLITE_CONSTRAINT_FOREIGNKEY:
			return ErrNotFound
		}
	}
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch e.Code {
		case codeDiskFull:
			return ErrDiskFull
		// Text is sanitised before it is written, so invalid text can only be a lookup key.
		case codeForeignKeyViolation, codeInvalidText:
			return ErrNotFound
		}
	}
	switch {
	case err == nil, errors.Is(err, ErrUnavailable):
	case isOutage(err):
		return fmt.Errorf("%w (%w)", ErrUnavailable, err)
	case errors.Is(err, sql.ErrNoRows):
		return ErrNotFound
	case errors.Is(err, syscall.ENOSPC):
		return ErrDiskFull
	}
	return err
}
