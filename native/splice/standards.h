// Constants from the video standards, under the names that the standards give them.
#pragma once

#include <cstdint>

// ITU-T H.264.
namespace cutty::h264 {

// nal_unit_type, Table 7-1.
constexpr int kNonIdrSlice = 1;
constexpr int kIdrSlice = 5;
constexpr int kSei = 6;
constexpr int kSps = 7;
constexpr int kPps = 8;
constexpr int kAud = 9;

// slice_type modulo 5, Table 7-6.
constexpr int kSliceP = 0;
constexpr int kSliceB = 1;
constexpr int kSliceI = 2;

// profile_idc, Annex A. The SPS of every other profile also gives a chroma format and bit depths.
constexpr int kBaseline = 66;
constexpr int kMain = 77;
constexpr int kExtended = 88;

// modification_of_pic_nums_idc, in ref_pic_list_modification().
constexpr int kSubtractPicNum = 0;
constexpr int kAddPicNum = 1;
constexpr int kLongTermPicNum = 2;
constexpr int kEndModifications = 3;

// memory_management_control_operation, in dec_ref_pic_marking().
constexpr int kMmcoEnd = 0;
constexpr int kMmcoShortTermUnused = 1;
constexpr int kMmcoLongTermUnused = 2;
constexpr int kMmcoShortToLong = 3;
constexpr int kMmcoReset = 5;

// The SEI payloadType of user_data_unregistered(), Annex D.
constexpr uint8_t kUserDataUnregistered = 5;

}  // namespace cutty::h264

// ITU-T H.265.
namespace cutty::hevc {

// nal_unit_type, Table 7-1. Every type below VPS_NUT is a slice.
constexpr int kBlaWLp = 16;
constexpr int kBlaNLp = 18;
constexpr int kCraNut = 21;
constexpr int kVpsNut = 32;
constexpr int kSpsNut = 33;
constexpr int kPpsNut = 34;
constexpr int kAudNut = 35;

// A flag in the first byte of an IRAP picture's slice header.
constexpr uint8_t kNoOutputOfPriorPicsFlag = 0x40;

}  // namespace cutty::hevc

// ITU-T H.262, which is MPEG-2 video.
namespace cutty::mpeg2 {

constexpr uint8_t kPictureStartCode = 0x00;
constexpr uint8_t kSequenceHeaderCode = 0xb3;
constexpr uint8_t kExtensionStartCode = 0xb5;
constexpr uint8_t kGroupStartCode = 0xb8;

// The picture_coding_type of an I-frame.
constexpr int kIntraCoded = 1;

// The extension_start_code_identifier of sequence_extension(), and a flag in its second byte.
constexpr uint8_t kSequenceExtensionId = 1;
constexpr uint8_t kProgressiveSequence = 0x08;

// Flags in the fourth byte after group_start_code.
constexpr uint8_t kClosedGop = 0x40;
constexpr uint8_t kBrokenLink = 0x20;

}  // namespace cutty::mpeg2

// ISO/IEC 14496-2, which is MPEG-4 Part 2.
namespace cutty::mpeg4 {

// The low four bits of video_object_layer_start_code are the layer's id.
constexpr uint8_t kVideoObjectLayerStartCode = 0x20;
constexpr uint8_t kGroupOfVopStartCode = 0xb3;
constexpr uint8_t kVopStartCode = 0xb6;

// The vop_coding_type of an I-frame.
constexpr int kIntraCoded = 0;

}  // namespace cutty::mpeg4

// The AV1 Bitstream and Decoding Process Specification.
namespace cutty::av1 {

// obu_type.
constexpr uint32_t kObuSequenceHeader = 1;
constexpr uint32_t kObuFrameHeader = 3;
constexpr uint32_t kObuFrame = 6;

// Flags in obu_header().
constexpr uint32_t kObuExtensionFlag = 0x04;
constexpr uint32_t kObuHasSizeField = 0x02;

// The first four bits of a frame header in which show_existing_frame is 0, frame_type is KEY_FRAME and show_frame is 1.
constexpr uint32_t kShownKeyFrame = 0b0001;

}  // namespace cutty::av1
