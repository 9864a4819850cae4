// One small file of each format, on a.mp4 and b.mp4 at 25 frames a second.

export const CINELERRA = `<?xml version="1.0"?>
<EDL VERSION=4.3>
<LOCALSESSION IN_POINT=4.0e-01 OUT_POINT=1.2e+00 SELECTION_START=0 SELECTION_END=0>
<VIDEO FRAMERATE=2.5e+01 OUTPUTW=192 OUTPUTH=96 ASPECTW=2 ASPECTH=1 COLORMODEL="YUV-8 Bit">
<AUDIO SAMPLERATE=48000 CHANNELS=2>
<ASSETS>
<ASSET SRC=/elsewhere/a.mp4><FORMAT TYPE=MPEG><AUDIO CHANNELS=2 RATE=48000 AUDIO_LENGTH=192000><VIDEO WIDTH=192 HEIGHT=96 FRAMERATE=25 VIDEO_LENGTH=100></ASSET>
</ASSETS>
<LABELS><LABEL TIME=8.0e-01 TEXTSTR="Café &#034;Noir&#034;"></LABELS>
<TRACK TYPE=VIDEO RECORD=1 PLAY=1 TRACK_W=192 TRACK_H=96>
<TITLE>Video 1</TITLE>
</TITLE TYPE=VIDEO>
<EDITS>
<EDIT STARTSOURCE=10 CHANNEL=0 LENGTH=20><FILE SRC=/elsewhere/a.mp4></EDIT>
<EDIT STARTSOURCE=0 CHANNEL=0 LENGTH=5></EDIT>
<EDIT STARTSOURCE=40 CHANNEL=0 LENGTH=15><FILE SRC=b.mp4></EDIT>
</EDITS>
<FADEAUTOS>
<AUTO POSITION=0 VALUE=100 CONTROL_IN_VALUE=0 CONTROL_OUT_VALUE=0 MODE=0>
</FADEAUTOS>
<MASKAUTOS>
<AUTO MODE=1 VALUE=100 FEATHER=0 POSITION=0>
<MASK NUMBER=0>
<POINT>0, 60, 0, 0, 0, 0</POINT>
<POINT>96, 60, 0, 0, 0, 0</POINT>
<POINT>96, 96, 0, 0, 0, 0</POINT>
</MASK>
</AUTO>
</MASKAUTOS>
<PLUGINSET>
<PLUGIN LENGTH=25 TYPE=0 TITLE=""><ON></PLUGIN>
<PLUGIN LENGTH=15 TYPE=1 TITLE="Reverse video"><IN><OUT><ON>
<KEYFRAME POSITION=0 DEFAULT=1><REVERSEVIDEO ENABLED=1></KEYFRAME>
</PLUGIN>
</PLUGINSET>
</TRACK>
<TRACK TYPE=AUDIO>
<TITLE>Audio 1</TITLE>
<EDITS>
<EDIT STARTSOURCE=19200 CHANNEL=1 LENGTH=38400><FILE SRC=/elsewhere/a.mp4></EDIT>
</EDITS>
<PANAUTOS><AUTO POSITION=0 VALUE0=1 VALUE1=0></PANAUTOS>
</TRACK>
</EDL>
`;

export const EDL = `TITLE: Example
FCM: NON-DROP FRAME

001  AX       V     C        00:00:00:10 00:00:01:05 01:00:00:00 01:00:00:20
* FROM CLIP NAME: a.mp4
* LOC: 01:00:00:05 RED Café
002  B        V     C        00:00:01:15 00:00:01:20 01:00:01:00 01:00:01:05
M2   B              050.0    00:00:01:15
003  AX       V     C        00:00:02:00 00:00:02:05 01:00:01:05 01:00:01:10
M2   AX             -025.0   00:00:02:00
* FROM CLIP: C:\\Users\\Public\\A.MP4
`;

export function otioTime(value, rate = 25) {
  return { OTIO_SCHEMA: 'RationalTime.1', rate, value };
}

export function otioItem(schema, start, length, rest = {}) {
  return { OTIO_SCHEMA: schema, source_range: { start_time: otioTime(start), duration: otioTime(length) }, ...rest };
}

export function otioClip(url, start, length, rest = {}) {
  const available_range = { start_time: otioTime(1000), duration: otioTime(100) };
  return otioItem('Clip.1', 1000 + start, length, {
    media_reference: { OTIO_SCHEMA: 'ExternalReference.1', target_url: url, available_range },
    ...rest,
  });
}

export function otioOf(...tracks) {
  const children = tracks.map((each) => ({ OTIO_SCHEMA: 'Track.1', kind: 'Video', children: each }));
  return JSON.stringify({ OTIO_SCHEMA: 'Timeline.1', tracks: { OTIO_SCHEMA: 'Stack.1', children } }, undefined, 1);
}

export const OTIO = otioOf(
  [
    otioClip('file://localhost/D%3a/media/a.mp4', 10, 10, {
      markers: [{ name: 'Café', marked_range: { start_time: otioTime(1012), duration: otioTime(0) } }],
    }),
    otioItem('Gap.1', 0, 2),
    otioItem('Stack.1', 2, 4, {
      effects: [{ OTIO_SCHEMA: 'LinearTimeWarp.1', time_scalar: 2 }],
      children: [
        { OTIO_SCHEMA: 'Track.1', kind: 'Video', children: [otioClip('b.mp4', 0, 6), otioClip('b.mp4', 50, 20)] },
      ],
    }),
    otioClip('a.mp4', 70, 3, { effects: [{ OTIO_SCHEMA: 'FreezeFrame.1', time_scalar: 0 }] }),
  ],
  [otioItem('Gap.1', 0, 3), otioClip('b.mp4', 90, 2), otioClip('b.mp4', 0, 2, { enabled: false })],
);

export const SRT = `1
00:00:00,400 --> 00:00:01,200
Café <i>noir</i>, s’il vous plaît
zwei Zeilen

2
00:00:02,000 --> 00:00:03,000
{\\an8}1984

3
00:00:02,600 --> 00:00:03,600
<font color="#ffff00">Both</font> &amp; more
`;

export const VTT = `WEBVTT

STYLE
::cue { color: lime }

intro
00:00.400 --> 00:01.200 line:0 align:left
<b>Café</b> &lt;noir&gt;
`;

export const ASS = `[Script Info]
ScriptType: v4.00+

[V4+ Styles]
Format: Name, Fontname, PrimaryColour, Italic, Alignment
Style: Sign,Serif,&H0000FFFF,-1,8

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Dialogue: 1,0:00:00.40,0:00:01.20,Sign,,0,0,0,,{\\pos(10,20)}Café, {\\i0}noir\\Nzwei
`;

export const IMAGE_LIST = 'PNGLIST\n# Frame rate:\n25.000\n192\n96\n./f3.png\n./f4.png\n./f1.png\n./f1.png\n';

export const CHAPTERS = '0:00 Intro\n0:01.2 Café, noir\n';

export const BATCH = `<?xml version="1.0"?>
<JOBS WARN=0>
<JOB EDL_PATH=/elsewhere/cut.xml ENABLED=1 FARMED=0 LABELED=0 ELAPSED=0>
<ASSET SRC=/elsewhere/out.mkv><FORMAT TYPE=FFMPEG><AUDIO_OMIT CHANNELS=2><VIDEO WIDTH=192></ASSET>
VIDEO_CODEC h264.mkv
FF_VIDEO_OPTIONS # a remark
+crf=5
+g=7
FF_VIDEO_BITRATE 0
FF_VIDEO_QUALITY -1
</JOB>
<JOB EDL_PATH=cut.xml ENABLED=0><ASSET SRC=never.mp4></ASSET></JOB>
</JOBS>
`;
