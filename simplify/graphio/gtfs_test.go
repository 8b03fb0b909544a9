package graphio

import (
	"strings"
	"testing"
)

// The stations lie on the equator, 111 m, 333 m and 56 m apart.
const (
	gtfsStops = "\ufeffstop_id,stop_name,stop_lat,stop_lon,location_type,parent_station\r\n" +
		"A1,,0,0,0,A\r\nA2,,0,0,,A\r\nA,\"Alpha, North\",0,0,1,\r\nB,Beta,0,0.001\r\nC,Gamma,0,0.004\r\nD,Delta,0,0.0045\r\nE,Unused,1,1\r\nF,Far,0,1\r\n"
	gtfsTrips     = "route_id,trip_id\nr,1\nr,2\nq,3\nq,4\n"
	gtfsTimesHead = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
	gtfsTimes     = gtfsTimesHead + "1,24:02:00,24:02:00,C,30\n1,23:57:00,23:58:00,A1,4\n1,,,B,10\n" +
		"2,8:00:00,8:00:00,A2,1\n2,8:00:50,8:00:50,B,2\n3,9:00:00,,A1,1\n3,9:30:00,,B,2\n4,1:00,1:00,D,1\n4,2:00,2:00,F,2\n"
)

func timetable(more ...string) string {
	return storedZip(append(more, "feed/stops.txt", gtfsStops, "feed/trips.txt", gtfsTrips,
		"feed/routes.txt", "route_id,route_short_name,route_long_name,route_color\nr,7,Seventh,EE352E\nq,,Quay,\n")...)
}

func TestGTFS(t *testing.T) {
	const stations = `A{label=Alpha, North,longitude=0,latitude=0} B{label=Beta,longitude=0.001,latitude=0} C{label=Gamma,longitude=0.004,latitude=0} ` +
		`D{label=Delta,longitude=0.0045,latitude=0} F{label=Far,longitude=1,latitude=0} E{label=Unused,longitude=1,latitude=1} ` +
		`A-B{time=60,length=111,kind=ride,routes=7, Quay,color=#ee352e} B-C{time=180,length=334,kind=ride,routes="7",color=#ee352e} `
	const last = `D-F{time=3600,length=110695,kind=ride,routes=Quay}`
	runCases(t, []readCase{
		{name: "platforms, medians, and blank and late times", format: GTFS, text: timetable("stop_times.txt", gtfsTimes), want: stations + last,
			notices: notices("Waiting is not counted", "calls at 1 station", "--snap", "direction")},
		{name: "transfers", text: timetable("stop_times.txt", gtfsTimes, "transfers.txt", "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nA1,A2,2,30\nC,D,2,90\nB,D,3,\n"),
			want: stations + "C-D{time=90,length=56,kind=transfer} " + last, notices: notices("Waiting", "No trip", "direction")},
		{name: "walks", text: timetable("stop_times.txt", gtfsTimes), options: Options{Snap: 60},
			want: stations + "C-D{time=51,length=56,kind=transfer} " + last, notices: notices("2 walks", "Waiting", "No trip", "direction", "repeated")},
		{name: "saved by a spreadsheet", text: storedZip("stops.txt", "Our stops;;\nStop ID;Stop Lat;Stop Lon\nA;0;0\n;;\nB;0;0,001\n", "trips.txt", "```\nroute_id\ttrip_id\nr\t1\n```\n",
			"stop_times.txt", gtfsTimesHead+"1,8:00,8:00,A,1.0\n1,8:01,8:01,B,2.0\n,,,,\n"),
			want: "A{longitude=0,latitude=0} B{longitude=0.001,latitude=0} A-B{time=60,length=111,kind=ride,routes=r}", notices: notices("above the header of stops.txt", "Waiting", "direction")},

		{name: "no header", text: timetable("stop_times.txt", gtfsTimes, "transfers.txt", "C,D\n"), err: "no column from_stop_id", line: 1},
		{name: "no times", text: timetable(), err: "has no stop_times.txt"},
		{name: "no rides", text: timetable("stop_times.txt", gtfsTimesHead), err: "no trip that calls at two stations"},
		{name: "a missing column", text: timetable("stop_times.txt", "trip_id,stop_id\n"), err: "no column stop_sequence", line: 1},
		{name: "an unknown stop", text: timetable("stop_times.txt", gtfsTimesHead+"1,,,Z,1\n"), err: `"Z" is not in stops.txt`, line: 2},
		{name: "a bad time", text: timetable("stop_times.txt", gtfsTimesHead+"1,8h30,,B,1\n"), err: `"8h30"`, line: 2},
		{name: "a cut row", text: timetable("stop_times.txt", gtfsTimes[:len(gtfsTimes)-3]), err: "stop_sequence", line: 10},
		{name: "too many edges", text: timetable("stop_times.txt", gtfsTimes), options: Options{Limits: Limits{Edges: 2}}, err: "--max-edges"},
	})
}

func FuzzGTFS(f *testing.F) {
	f.Add(gtfsStops, gtfsTimes, "from_stop_id,to_stop_id\nC,D\n")
	f.Fuzz(func(t *testing.T, stops, times, transfers string) {
		feed := storedZip("stops.txt", stops, "trips.txt", gtfsTrips, "stop_times.txt", times, "transfers.txt", transfers)
		checkRead(t, Source{Reader: strings.NewReader(feed)}, Options{SkipBadRows: len(times)%2 == 0, Snap: float64(100 * (len(stops) % 2))})
	})
}
