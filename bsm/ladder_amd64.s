//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The rows of avx2Constants.
#define HALF       (0*32)(R12)
#define MINUS_HALF (1*32)(R12)
#define HIGHEST    (2*32)(R12)
#define LOWEST     (3*32)(R12)
#define ROUNDER    (4*32)(R12)
#define NARROWEST  (5*32)(R12)
#define WIDEST     (6*32)(R12)
#define J0(k)      ((7+k)*32)(R12)
#define J1(k)      ((15+k)*32)(R12)
#define J2(k)      ((21+k)*32)(R12)

// Comparisons that are also true of NaN.
#define DIFFERS   $4
#define NOT_BELOW $5
#define NOT_ABOVE $10

// CELL points AX, from the middle of the table, at the cell of a lane.
#define CELL(lane) \
	MOVLQSX (lane*8)(SP), AX; \
	LEAQ    (AX)(AX*8), AX

// CDF replaces the scores in x by N of them, and marks in Y9 those off the table.
#define CDF(x) \
	VMAXPD       LOWEST, x, Y2;           \
	VMINPD       HIGHEST, Y2, Y2;         \
	VCMPPD       DIFFERS, x, Y2, x;       \
	VORPD        x, Y9, Y9;               \
	VADDPD       ROUNDER, Y2, Y3;         \
	VMOVUPD      Y3, (SP);                \
	VMOVUPD      ROUNDER, Y4;             \
	VSUBPD       Y3, Y4, Y3;              /* minus the centre */ \
	VADDPD       Y3, Y2, Y2;              /* u */ \
	VMULPD       Y2, Y3, Y3;              /* a */ \
	VMOVUPD      J0(7), Y4;               \
	VMOVUPD      J1(5), Y5;               \
	VMOVUPD      J2(3), Y6;               \
	VFMADD213PD  J0(6), Y3, Y4;           \
	VFMADD213PD  J1(4), Y3, Y5;           \
	VFMADD213PD  J2(2), Y3, Y6;           \
	VFMADD213PD  J0(5), Y3, Y4;           \
	VFMADD213PD  J1(3), Y3, Y5;           \
	VFMADD213PD  J2(1), Y3, Y6;           \
	VFMADD213PD  J0(4), Y3, Y4;           \
	VFMADD213PD  J1(2), Y3, Y5;           \
	VFMADD213PD  J2(0), Y3, Y6;           \
	VFMADD213PD  J0(3), Y3, Y4;           \
	VFMADD213PD  J1(1), Y3, Y5;           \
	VFMADD213PD  J0(2), Y3, Y4;           \
	VFMADD213PD  J1(0), Y3, Y5;           \
	VFMADD213PD  J0(1), Y3, Y4;           \
	VFMADD213PD  J0(0), Y3, Y4;           \
	VMULPD       Y2, Y2, Y3;              \
	VMULPD       MINUS_HALF, Y3, Y3;      /* h */ \
	VFMADD231PD  Y6, Y3, Y5;              \
	VFMADD231PD  Y5, Y3, Y4;              /* the double sum */ \
	CELL(0);                              \
	VMOVUPD      (BX)(AX*8), X5;          \
	CELL(1);                              \
	VMOVUPD      (BX)(AX*8), X6;          \
	CELL(2);                              \
	VINSERTF128  $1, (BX)(AX*8), Y5, Y5;  \
	CELL(3);                              \
	VINSERTF128  $1, (BX)(AX*8), Y6, Y6;  \
	VUNPCKLPD    Y6, Y5, x;               /* N at the centre */ \
	VUNPCKHPD    Y6, Y5, Y5;              /* n there */ \
	VMULPD       Y2, Y5, Y5;              \
	VFMADD231PD  Y5, Y4, x

// func valuesAVX2(f *plainFormula, middle *normal.Cell, spots, logs, vols, out []float64, constants *[4]float64) (finished bool)
TEXT ·valuesAVX2(SB), NOSPLIT, $32-121
	MOVQ         f+0(FP), AX
	VBROADCASTSD plainFormula_sign(AX), Y10
	VBROADCASTSD plainFormula_widthPerVol(AX), Y11
	VBROADCASTSD plainFormula_offset(AX), Y12
	VBROADCASTSD plainFormula_asset(AX), Y13
	VBROADCASTSD plainFormula_cash(AX), Y14
	MOVQ         middle+8(FP), BX
	MOVQ         spots_base+16(FP), SI
	MOVQ         logs_base+40(FP), R8
	MOVQ         vols_base+64(FP), R9
	MOVQ         vols_len+72(FP), R10
	MOVQ         out_base+88(FP), DI
	MOVQ         out_len+96(FP), DX
	MOVQ         constants+112(FP), R12
	SUBQ         $4, DX                   // where the last four start
	XORQ         CX, CX
	VXORPD       Y8, Y8, Y8               // every mark
	VBROADCASTSD (R9), Y7

four:
	CMPQ    R10, $1
	JEQ     haveVols
	VMOVUPD (R9)(CX*8), Y7

haveVols:
	VMULPD      Y7, Y11, Y1            // the width
	VCMPPD      NOT_ABOVE, NARROWEST, Y1, Y9
	VCMPPD      NOT_BELOW, WIDEST, Y1, Y2
	VORPD       Y2, Y9, Y9
	VDIVPD      Y1, Y10, Y2
	VMULPD      HALF, Y1, Y0
	VFMADD213PD Y12, Y1, Y0
	VADDPD      (R8)(CX*8), Y0, Y0
	VMULPD      Y2, Y0, Y0             // d1
	VFNMADD213PD Y0, Y10, Y1           // d2
	CDF(Y0)
	CDF(Y1)
	VMULPD      (SI)(CX*8), Y13, Y2
	VMULPD      Y2, Y0, Y0
	VFNMADD231PD Y1, Y14, Y0
	VORPD       Y9, Y0, Y0             // a mark is a NaN
	VORPD       Y9, Y8, Y8
	VMOVUPD     Y0, (DI)(CX*8)

	// The last four may overlap those before.
	CMPQ    CX, DX
	JEQ     done
	ADDQ    $4, CX
	CMPQ    CX, DX
	CMOVQGT DX, CX
	JMP     four

done:
	VTESTPD Y8, Y8
	SETEQ   finished+120(FP)
	VZEROUPPER
	RET
