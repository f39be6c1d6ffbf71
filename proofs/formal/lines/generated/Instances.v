(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra algC.
From Ising Require Import Statement lines.Plane lines.Example lines.generated.Hypotheses
    lines.generated.Section1 lines.generated.Section2 lines.generated.Determinants
    lines.generated.Section3 lines.generated.AppendixA lines.generated.AppendixA_roots
    lines.generated.AppendixC lines.generated.AppendixD.
Import Num.Theory.
Local Open Scope ring_scope.

(** Each generated theorem, applied to proofs of all its hypotheses. *)
Definition applied (F : numClosedFieldType) (p := example F) :=
  let _ := I_3_text_1 (F := F) 2 (met_1 F) (met_2 F) in
  let _ := I_3_text_2 (F := F) 2 (met_3 F) in
  let _ := I_4 (F := F) (met_4 F) (met_5 F) (met_6 F) in
  let _ := I_5 (F := F) (met_4 F) (met_7 F) in
  let _ := I_5_text_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F)
      (met_13 F) (met_14 F) (met_15 F) in
  let _ := I_20_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) in
  let _ := I_20_2 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_14 F) (met_15 F) in
  let _ := I_23_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) in
  let _ := I_23_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) in
  let _ := II_8_text (F := F) (met_4 F) in
  let _ := II_10a_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_16 F) in
  let _ := II_10a_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_17 F) in
  let _ := II_10a_3 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_17 F) in
  let _ := II_10b_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_18 F) in
  let _ := II_10b_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_17 F) in
  let _ := II_10b_3 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_17 F) in
  let _ := II_11a_1 (F := F) (met_4 F) in
  let _ := II_11a_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) in
  let _ := II_11a_3 (F := F) (met_4 F) in
  let _ := II_11a_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) in
  let _ := II_11b_1 (F := F) (met_4 F) in
  let _ := II_11b_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) in
  let _ := II_11b_3 (F := F) (met_4 F) in
  let _ := II_11b_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) in
  let _ := II_12a_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) in
  let _ := II_12a_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_19 F) in
  let _ := II_12b_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_20 F) (met_21 F) (met_22
      F) in
  let _ := II_12b_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_20 F) (met_21 F) (met_22
      F) (met_23 F) in
  let _ := II_13_text (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_20 F) (met_21 F)
      (met_22 F) (met_24 F) in
  let _ := II_15_text (F := F) (met_20 F) (met_25 F) (met_26 F) in
  let _ := II_20a_1 (F := F) (met_11 F) (met_27 F) (met_28 F) in
  let _ := II_20a_2 (F := F) (met_20 F) (met_11 F) (met_29 F) (met_30 F) (met_31 F) in
  let _ := II_20a_3 (F := F) (met_20 F) (met_11 F) (met_29 F) (met_30 F) (met_27 F) (met_31 F)
      (met_25 F) (met_32 F) in
  let _ := II_20b_1 (F := F) (met_11 F) (met_27 F) (met_28 F) in
  let _ := II_20b_2 (F := F) (met_20 F) (met_11 F) (met_29 F) (met_30 F) (met_31 F) in
  let _ := II_20b_3 (F := F) (met_20 F) (met_11 F) (met_29 F) (met_30 F) (met_27 F) (met_31 F)
      (met_25 F) (met_32 F) in
  let _ := II_20c_1 (F := F) (met_11 F) (met_27 F) (met_20 F) (met_29 F) (met_30 F) (met_33 F)
      (met_34 F) in
  let _ := II_20c_2 (F := F) (met_20 F) (met_11 F) (met_29 F) (met_30 F) (met_33 F) (met_34 F)
      (met_35 F) in
  let _ := II_20c_3 (F := F) (met_20 F) (met_11 F) (met_29 F) (met_30 F) (met_27 F) (met_36 F)
      (met_37 F) in
  let _ := II_20c_4 (F := F) (met_11 F) (met_27 F) (met_36 F) (met_37 F) (met_32 F) in
  let _ := II_21_1 (F := F) (met_11 F) (met_27 F) (met_38 F) (met_39 F) in
  let _ := II_21_2 (F := F) (met_20 F) (met_11 F) (met_29 F) (met_30 F) (met_40 F) in
  let _ := II_21_3 (F := F) (met_20 F) (met_11 F) (met_29 F) (met_30 F) (met_31 F) (met_25 F)
      (met_39 F) (met_41 F) in
  let _ := II_22 (F := F) (met_11 F) (met_27 F) (met_20 F) (met_29 F) (met_30 F) (met_28 F) (met_31
      F) in
  let _ := III_1 (F := F) 2 isT (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F)
      (met_13 F) (met_14 F) (met_15 F) (met_42 F) in
  let _ := III_2a (F := F) 2 isT (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F)
      (met_13 F) (met_27 F) (met_14 F) (met_15 F) (met_32 F) in
  let _ := III_5 (F := F) 2 isT (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F)
      (met_13 F) (met_27 F) (met_14 F) (met_15 F) (met_28 F) (met_43 F) in
  let _ := III_25 (F := F) 2 isT (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F)
      (met_13 F) (met_27 F) (met_14 F) (met_15 F) (met_28 F) (met_43 F) in
  let _ := C_6a (F := F) 2 isT (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F)
      (met_13 F) (met_27 F) (met_14 F) (met_15 F) (met_38 F) (met_44 F) in
  let _ := C_6d (F := F) 2 isT (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F)
      (met_13 F) (met_27 F) (met_14 F) (met_15 F) (met_38 F) in
  let _ := D_1a_3 (F := F) 2 isT (met_4 F) in
  let _ := D_4a_2 (F := F) 2 isT (met_4 F) in
  let _ := D_4b_2 (F := F) 2 isT (met_4 F) in
  let _ := D_4c_2 (F := F) 2 isT (met_4 F) in
  let _ := D_4d_2 (F := F) 2 isT (met_4 F) in
  let _ := III_2b (F := F) 2 (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_27 F) (met_12
      F) (met_13 F) (met_32 F) (met_14 F) (met_15 F) (met_28 F) (met_43 F) in
  let _ := III_4_1 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_14 F) (met_15 F) in
  let _ := III_4_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) in
  let _ := III_8_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_20 F) (met_11 F) (met_29
      F) (met_30 F) (met_12 F) (met_13 F) (met_16 F) (met_31 F) (met_14 F) (met_45 F) in
  let _ := III_8_2 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_14 F) (met_45 F) in
  let _ := III_27_text_2 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_14 F) (met_15 F)
      (met_45 F) (met_46 F) in
  let _ := III_31c_text_1 (F := F) (met_4 F) (met_47 F) in
  let _ := III_31c_text_2 (F := F) (met_4 F) (met_5 F) (met_48 F) (met_49 F) in
  let _ := III_31c_text_3 (F := F) (met_9 F) (met_11 F) (met_50 F) (met_20 F) (met_29 F) (met_21 F)
      (met_51 F) (met_12 F) (met_13 F) (met_25 F) (met_52 F) (met_53 F) (met_14 F) in
  let _ := III_31c_text_4 (F := F) (met_9 F) (met_11 F) (met_50 F) (met_20 F) (met_29 F) (met_21 F)
      (met_51 F) (met_12 F) (met_13 F) (met_52 F) (met_25 F) (met_14 F) (met_15 F) in
  let _ := III_31c_text_6 (F := F) (met_9 F) (met_11 F) (met_50 F) (met_20 F) (met_29 F) (met_21 F)
      (met_51 F) (met_12 F) (met_13 F) (met_52 F) (met_25 F) (met_14 F) (met_15 F) in
  let _ := III_31c_text_8 (F := F) (met_4 F) (met_54 F) in
  let _ := III_31c_text_10 (F := F) (met_4 F) (met_55 F) in
  let _ := A_1_text_1 (F := F) (met_4 F) in
  let _ := A_1_text_2 (F := F) (met_4 F) in
  let _ := A_2_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) in
  let _ := A_2_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) in
  let _ := A_2_3 (F := F) (met_4 F) in
  let _ := A_2_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) in
  let _ := A_2_5 (F := F) (met_4 F) in
  let _ := A_3a_1 (F := F) (met_4 F) in
  let _ := A_3a_2 (F := F) (met_4 F) in
  let _ := A_3a_3 (F := F) (met_4 F) in
  let _ := A_3b_1 (F := F) (met_4 F) (met_48 F) in
  let _ := A_3b_2 (F := F) (met_4 F) (met_56 F) (met_57 F) in
  let _ := A_3b_3 (F := F) (met_4 F) (met_58 F) in
  let _ := A_3c_1 (F := F) (met_4 F) (met_48 F) (met_49 F) in
  let _ := A_3c_2 (F := F) (met_4 F) (met_48 F) (met_49 F) (met_59 F) in
  let _ := A_3c_3 (F := F) (met_4 F) (met_48 F) (met_49 F) (met_59 F) in
  let _ := A_3d_1 (F := F) (met_4 F) (met_5 F) in
  let _ := A_3d_2 (F := F) (met_4 F) (met_60 F) (met_61 F) in
  let _ := A_3d_3 (F := F) (met_4 F) (met_62 F) in
  let _ := A_11a_1 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_25 F) (met_14 F) (met_15
      F) (met_63 F) in
  let _ := A_11a_2 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_20 F) (met_21 F) (met_29
      F) (met_14 F) (met_25 F) (met_64 F) in
  let _ := A_11b_1 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_25 F) (met_14 F) (met_15
      F) (met_65 F) (met_66 F) (met_67 F) (met_68 F) in
  let _ := A_11b_2 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_20 F) (met_21 F) (met_29
      F) (met_14 F) (met_45 F) (met_69 F) (met_70 F) (met_71 F) in
  let _ := A_15_1 (F := F) (met_11 F) (met_72 F) (met_73 F) (met_74 F) (met_75 F) in
  let _ := A_15_2 (F := F) (met_11 F) (met_72 F) (met_73 F) (met_74 F) (met_75 F) (met_25 F) (met_76
      F) in
  let _ := A_16a_1 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_10 F) (met_27 F) (met_25
      F) (met_14 F) (met_15 F) (met_77 F) in
  let _ := A_16a_2 (F := F) (met_9 F) (met_10 F) (met_11 F) (met_27 F) (met_77 F) (met_25 F) (met_78
      F) in
  let _ := A_16b (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_10 F) (met_27 F) (met_25
      F) (met_14 F) (met_15 F) (met_79 F) in
  let _ := A_16c (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_10 F) (met_27 F) (met_25
      F) (met_14 F) (met_15 F) (met_79 F) in
  let _ := A_17a_1 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_10 F) (met_27 F) (met_14
      F) (met_17 F) (met_32 F) (met_80 F) in
  let _ := A_17a_2 (F := F) (met_9 F) (met_10 F) (met_11 F) (met_27 F) (met_17 F) (met_32 F) (met_80
      F) (met_81 F) in
  let _ := A_17b (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_10 F) (met_27 F) (met_14
      F) (met_15 F) (met_17 F) (met_32 F) (met_82 F) in
  let _ := A_17c (F := F) (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_10 F) (met_27 F) (met_14
      F) (met_15 F) (met_17 F) (met_32 F) (met_82 F) in
  let _ := A_18_2 (F := F) (met_11 F) (met_9 F) (met_13 F) (met_10 F) (met_27 F) (met_12 F) (met_15
      F) (met_25 F) (met_14 F) in
  let _ := A_18_4 (F := F) (met_11 F) (met_9 F) (met_12 F) (met_27 F) (met_10 F) (met_13 F) (met_14
      F) (met_25 F) (met_15 F) in
  let _ := A_19a_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) in
  let _ := A_19a_3 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_27 F) (met_14 F) (met_15 F) (met_28 F) (met_43 F) in
  let _ := A_19b_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_27 F) (met_12
      F) (met_13 F) (met_14 F) (met_15 F) in
  let _ := A_19b_3 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_20 F) (met_29 F) (met_30 F) (met_14 F) (met_15 F) (met_31 F) (met_83 F) in
  let _ := A_20_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_27 F) (met_12 F)
      (met_13 F) (met_28 F) (met_14 F) (met_15 F) (met_84 F) in
  let _ := A_7 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) (met_85 F) in
  let _ := A_8a_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) (met_86 F) in
  let _ := A_8b_3 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) (met_16 F) in
  let _ := A_8b_7 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) (met_18 F) in
  let _ := A_9a_5 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_20 F) (met_21 F) (met_50 F) (met_29 F) (met_51 F) (met_14 F) (met_87 F) (met_52 F)
      (met_53 F) in
  let _ := A_9b_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_20 F) (met_21 F) (met_50 F) (met_29 F) (met_51 F) (met_14 F) (met_88 F) (met_52 F)
      (met_53 F) in
  let _ := A_9b_8 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_20 F) (met_21 F) (met_50 F) (met_29 F) (met_51 F) (met_14 F) (met_89 F) (met_52 F)
      (met_53 F) in
  let _ := A_12a_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) in
  let _ := A_12a_8 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) (met_16 F) (met_18 F) in
  let _ := A_12b_3 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) in
  let _ := A_12b_6 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) (met_86 F) in
  let _ := A_12c_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_45 F) (met_15 F) (met_90 F) (met_91 F) in
  let _ := A_12c_8 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) (met_90 F) (met_91 F) (met_16 F) (met_18 F) (met_41 F) in
  let _ := A_14a_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) in
  let _ := A_14b_3 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) in
  let _ := A_14c_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) (met_16 F) (met_18 F) (met_86 F) in
  let _ := A_14d_4 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) in
  let _ := A_14d_7 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) in
  let _ := C_4 (F := F) 2 2 (met_11 F) (met_9 F) (met_12 F) (met_13 F) (met_92 F) (met_93 F) (met_14
      F) (met_15 F) (met_94 F) (met_95 F) in
  let _ := C_6b (F := F) 2 2 (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) (met_96 F) (met_97 F) (met_92 F) (met_95 F) in
  let _ := C_6c (F := F) 2 2 (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_92 F) (met_95 F) (met_14 F) (met_15 F) (met_98 F) in
  let _ := C_6e (F := F) 2 2 (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_14 F) (met_15 F) (met_96 F) (met_92 F) (met_94 F) in
  let _ := C_6f (F := F) 2 2 (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13
      F) (met_92 F) (met_94 F) (met_14 F) (met_15 F) (met_99 F) in
  let _ := D_6_1 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) in
  let _ := D_6_2 (F := F) (met_4 F) (met_8 F) (met_9 F) (met_10 F) (met_11 F) (met_12 F) (met_13 F)
      (met_14 F) (met_15 F) in
  let _ := D_6_text_1 (F := F) (met_4 F) in
  let _ := D_6_text_2 (F := F) (met_4 F) in
  tt.

Example instances := applied [numClosedFieldType of algC].
