"""The one list of Coq theorems. `make formal` fails unless each exists and assumes nothing."""

# By module. Each states the whole claim after which it is named, or a misprint's correction. The
# names are those of `ising_exact.verifier.formal.names`. `make formal-statements` writes the
# modules under lines.generated from this list.
OF_CLAIMS = {
    "Theorems": "I_13 I_13_odd_1 III_23a III_23a_odd III_23b D_1a_odd",
    "lines.Propagation": "I_7b_text I_8_1 I_8_2 I_8_3 I_9 I_10 I_15a I_15b_1 I_16_text",
    "lines.Powers": "I_21",
    "lines.Spectrum": """
        I_17_1 I_17_2 I_17_3 I_18 I_19a_1 I_19a_2 III_9b C_1 C_2_1 C_2_2 C_7_1 C_7_2 D_1a_1
    """,
    "lines.Products": """
        I_19b C_2_3 C_3_1 C_3_2 C_3_3 C_7_3 D_1a_2 D_1b_1 D_1b_2 D_1b_3 D_1c_1 D_1c_2
        D_4a_1 D_4b_1 D_4c_1 D_4d_1 D_7_1 D_7_2 D_7_3
    """,
    "lines.Vandermonde": """
        III_3_1 III_3_2 III_16_1 III_16_2 III_16_text III_18_1 III_18_2 III_19_1 III_19_2
    """,
    "lines.Hankel": "III_20 III_21_text III_22_1 III_22_2 III_22_ours",
    "lines.Blocks": "B_1 B_3 B_4 B_5 B_6_text",
    "lines.generated.Section1": """
        I_3_text_1 I_3_text_2 I_4 I_5 I_5_text_2 I_20_1 I_20_2 I_23_1 I_23_2
    """,
    "lines.generated.Section2": """
        II_8_text II_10a_1 II_10a_2 II_10a_3 II_10b_1 II_10b_2 II_10b_3 II_11a_1 II_11a_2 II_11a_3
        II_11a_4 II_11b_1 II_11b_2 II_11b_3 II_11b_4 II_12a_1 II_12a_2 II_12b_1 II_12b_2 II_13_text
        II_15_text II_20a_1 II_20a_2 II_20a_3 II_20b_1 II_20b_2 II_20b_3 II_20c_1 II_20c_2 II_20c_3
        II_20c_4 II_21_1 II_21_2 II_21_3 II_22
    """,
    "lines.generated.Determinants": """
        III_1 III_2a III_5 III_25 C_6a C_6d D_1a_3 D_4a_2 D_4b_2 D_4c_2 D_4d_2
    """,
    "lines.generated.Section3": """
        III_2b III_4_1 III_4_2 III_8_1 III_8_2 III_27_text_2 III_31c_text_1 III_31c_text_2
        III_31c_text_3 III_31c_text_4 III_31c_text_6 III_31c_text_8 III_31c_text_10
    """,
    "lines.generated.AppendixA": """
        A_1_text_1 A_1_text_2 A_2_1 A_2_2 A_2_3 A_2_4 A_2_5 A_3a_1 A_3a_2 A_3a_3 A_3b_1 A_3b_2
        A_3b_3 A_3c_1 A_3c_2 A_3c_3 A_3d_1 A_3d_2 A_3d_3 A_11a_1 A_11a_2 A_11b_1 A_11b_2 A_15_1
        A_15_2 A_16a_1 A_16a_2 A_16b A_16c A_17a_1 A_17a_2 A_17b A_17c A_18_2 A_18_4 A_19a_2 A_19a_3
        A_19b_2 A_19b_3 A_20_2
    """,
    "lines.generated.AppendixA_roots": """
        A_7 A_8a_4 A_8b_3 A_8b_7 A_9a_5 A_9b_4 A_9b_8 A_12a_4 A_12a_8 A_12b_3 A_12b_6 A_12c_4
        A_12c_8 A_14a_4 A_14b_3 A_14c_4 A_14d_4 A_14d_7
    """,
    "lines.generated.AppendixC": """
        C_4 C_6b C_6c C_6e C_6f
    """,
    "lines.generated.AppendixD": """
        D_6_1 D_6_2 D_6_text_1 D_6_text_2
    """,
}

# By module: all others, such as the instances which show that hypotheses can be met.
OTHERS = {
    "Theorems": """
        I_13_in_z_t III_23a_in_z_t III_23a_odd_in_z_t distinct_roots
        I_13_instance I_13_in_z_t_instance III_23a_instance III_23a_in_z_t_instance
        III_23a_odd_instance III_23a_odd_in_z_t_instance III_23b_instance D_1a_odd_instance
    """,
    "lines.Textbook": """
        induction rules_for_determinants continuants roots_of_polynomials lagrange_interpolation
        complementary_minors spectral_mapping
    """,
    "lines.Powers": "weight_of_III_23b regular_example",
    "lines.Spectrum": "eigenvalues_exist",
    "lines.Products": "dispersion_solvable",
    "lines.Vandermonde": "distinct_nodes",
    "lines.Hankel": "two_simple_roots",
    "lines.Couplings": "half_is_a_coupling",
    "lines.generated.Instances": "instances",
}
