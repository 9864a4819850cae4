export interface Option {
  readonly name: string;
  readonly value: string;
}

export interface Encoding {
  readonly codec: string;
  readonly options: readonly Option[];
  /** The pixel or sample format. By default, the encoder's nearest to the source's. */
  readonly format?: string | undefined;
  /** The pixel format to use instead of `format` when the picture has transparency. */
  readonly alphaFormat?: string | undefined;
  /** The constant quality in the encoder's own scale, such as CRF. */
  readonly quality?: number | undefined;
  /** The type of hardware device that encodes, such as vaapi. */
  readonly device?: string | undefined;
  readonly bitstreamFilter?: string | undefined;
  /** The stream's id in the container, such as a transport stream's PID. */
  readonly streamId?: number | undefined;
  readonly sampleRate?: number | undefined;
  readonly channels?: number | undefined;
  readonly pass?: 1 | 2;
  /** The file that holds the first pass's statistics. */
  readonly statistics?: string;
}

export interface Destination {
  /** "-" is standard output. */
  readonly path: string;
  /** The name to show in messages. */
  readonly name: string;
  readonly muxer: string;
  readonly options: readonly Option[];
}
