"""What a label says of its gene and its variant."""

import pytest

from regraft import RegraftError
from regraft.model.genes import (
    copy_number_change,
    gene_event,
    gene_events,
    gene_of,
    label_meant,
    labels_meant,
    short_names,
    variant_key,
    well_named_gene,
)
from regraft.model.labels import only_numbers

GENES = {
    "KRAS": ["KRAS", "KRAS_p.G12V", "KRAS-G12D", "KRAS:p.(Gly12Ter)", "P1_KRAS", "KRAS_2"],
    "TP53": ["CNV-1 TP53:REF (chr17)", "-TP53", "chr17:7577120:ACT:A:TP53", "NM_000546.5(TP53)"],
    "FLT3": ["FLT3-ITD", "FLT3 CNA loh", "FLT3 c.C2028A", "FLT3amp"],
    "Jag2": ["ENSMUSG00000002799.6_Jag2.chr12.1129000.G.C"],
    "A530032D15Rik": ["ENSMUSG00000094127.1_A530032D15Rik.chr1.850.G.C"],
    "H3F3A": ["chr1_226252135_H3F3A", "s1_H3F3A", "H3F3A K27M"],
    "B2M": ["chr15_44711583_B2M", "TCGA-05-4384_B2M_p.M1V", "NG_012920.2(B2M):c.1A>G"],
    "kras": ["kras G12D"],
    "F8": ["F8 p.R593C"],
    **{
        gene: [f"{gene}_p.A1V"]
        for gene in ("HLA-DQB2", "NKX2-1", "RP11-356C4.3", "KIAA1549", "A2M", "INS")
    },
    None: ["s12", "7", "", "SNV_12", "chrX:5", "CASE0063:1:1854811:C:G", "dark_brown", "Clone 3"],
}


@pytest.mark.parametrize("gene", GENES)
def test_a_label_names_its_gene_and_an_id_names_none(gene):
    assert [gene_of(label) for label in GENES[gene]] == [gene] * len(GENES[gene])


@pytest.mark.parametrize(
    "label",
    [
        *("RK26:17:7577120:C:T", "TCGA-05-4384:17:7577120:C:T", "LTX12_chrX_7577120", "RK26_TP53"),
        *("RK26-17-7577120-C-T", "s1_R175H", "chr17_7577120_R175H", "EML4::ALK", "Loss Xq28"),
        *("NG_017013.2:g.5A>T", "NR_024540.1:n.88del", "XM_011527", "LRG_321t1:c.215C>G"),
        *("GCF_000001405", "ENST00000269305", "rs1042522", "chr1_12345_Missense_Mutation"),
    ],
)
def test_a_patient_an_accession_or_one_of_two_names_is_no_gene(label):
    assert gene_of(label) is None


EVENTS = {
    "TP53 loss": ["Loss TP53", "loss_of_TP53", "TP53-loss", "TP53loss", "TP53 deep deletion"],
    "TP53 gain": ["Gain TP53", "AMP_TP53", "TP53 copy number gain", "Gain TP53:ALT (chr17)"],
    "TP53 LOH": ["CNLOH TP53", "TP53 CN-LOH", "CNV0 TP53", "TP53 loss of heterozygosity"],
    "TP53": ["TP53_frameshift_deletion", "TP53 In_Frame_Del", "TP53 stop_lost", "TP53 c.88 del"],
    "JAK2": ["JAK2_pV617F"],
    "NOTCH1": ["NOTCH1_Frame_Shift_Del", "NOTCH1_Splice_Site", "NOTCH1 p.P2514fs subclonal"],
    "SMAD4": ["SMAD4_exon9_stop_gain", "SMAD4 start-loss", "SMAD4 nonsynonymous SNV"],
    "EGFR": ["EGFR exon19 del", "EGFR exon 19 deletion", "EGFR ex20 ins", "EGFR E746_A750del"],
    None: [
        *("ALK fusion", "MLH1 methylation", "TP53 loss of function", "TP53 CNA", "TP53_SV"),
        *("TP53 p.R175H LOH", "-TP53 p.R175H", "TP53 p.R175H lost", "TP53 lost", "TP53-"),
        *("EGFR_19_del", "EGFR E746 del", "MYC gain loss", "PTEN exon2 loss", "Verlust TP53"),
    ],
}


@pytest.mark.parametrize("event", EVENTS)
def test_the_kind_of_event_is_plain_or_the_label_stays_whole(event):
    assert {x: gene_event(x) for x in EVENTS[event]} == dict.fromkeys(EVENTS[event], event)


@pytest.mark.parametrize(
    ("labels", "events"),
    [
        (["RK26_1", "RK26_2", "germline"], [None, None, None]),
        (["SPEN_1", "SPEN_2", "KRAS"], ["SPEN", "SPEN", "KRAS"]),
        (["TET2 p.A1V", "TET2_2"], ["TET2", "TET2"]),
        (["RK26_TP53_p.R175H", "RK26_MYC_amp"], ["TP53", "MYC gain"]),
        (["RK26:17:7577120:C:T", "RK26:17:7577539:G:A", "APC"], [None, None, "APC"]),
        (["RK26:17:7577120:TP53", "RK26:3:10183000:VHL"], ["TP53", "VHL"]),
        (["TP53_chr17_7577120", "VHL_chr3_10183000"], ["TP53", "VHL"]),
        (["LN:17:7577120", "LN:3:10183000", "PT:5:1121000"], [None, None, None]),
        (["17_7577120_PASS", "3_10183000_PASS"], [None, None]),
    ],
)
def test_the_other_labels_of_a_tree_tell_a_gene_from_a_patient(labels, events):
    assert list(map(gene_events([labels]).get, labels)) == events


def test_a_table_gives_the_gene_and_the_label_still_gives_the_event():
    labels = ["dark_brown", "seg4_loss", "ALK fusion"]
    found = gene_events([labels], dict.fromkeys(labels, "ALK"))
    assert list(map(found.get, labels)) == ["ALK", None, None]


def test_a_catalogue_number_is_no_well_named_gene():
    labels = ["Loss TP53", "3:101", "LOC101927", "RP11-356C4.3", "Gm1234", "C9orf3", "m1033"]
    assert [well_named_gene(x, {"3:101": "VHL"}) for x in labels] == ["TP53", "VHL", *[None] * 5]


@pytest.mark.parametrize(
    "spellings",
    [
        ["KRAS p.G12D", "KRAS_G12D", "KRAS:p.Gly12Asp", "KRAS-G12D", "KRAS p.(G12D)", "KRASG12D"],
        ["TP53 p.R213X", "TP53 p.R213*", "TP53_Arg213Ter", "TP53 p.R213*(chr17)"],
        ["NPM1 p.Trp288CysfsTer12", "NPM1 W288Cfs*12", "NPM1_p.W288CfsX12"],
        ["EGFR p.Glu746_Ala750del", "EGFR E746_A750del"],
        ["chr17:7577120:C>T", "17_7577120_C_T", "Chr17.7577120.C.T", "17-7577120-C/T"],
        ["chrX:100", "X:100", "23:100", "chr23_100"],
        ["Y:2655180", "24:2655180"],
    ],
)
def test_notation_makes_no_other_variant(spellings):
    assert len(set(map(variant_key, spellings))) == 1


def test_anything_but_notation_does():
    labels = [
        *("KRAS G12D", "KRAS G12V", "KRAS G13D", "NRAS G12D", "KRAS", "kras", "APC_2", "APC2"),
        *("1:23", "12:3", "1:5:A:-", "1:5:-:A", "MYC CNA +", "MYC CNA -", "-MYC", "+MYC", "MYC"),
        *("TP53 c.88-1G>A", "TP53 c.88+1G>A", "TP53 c.88_1G>A", "TP53 c.-88G>A", "TP53 c.88G>A"),
        *("NPM1 L287fs", "NPM1 W288fs", "P2X", "P2*", "_", ":"),
        *("n.88-100del", "n.88_100del", "c.1_88-9del", "c.1_88_9del", "s_23", "s_X"),
        *("c.[76A>C;83G>C]", "c.[76A>C];[83G>C]", "c.76A>C(;)83G>C"),
    ]
    assert len(set(map(variant_key, labels))) == len(labels)


def test_a_change_in_copy_number_is_told_from_a_small_deletion():
    kinds = {
        "loss": ["-EZH2", "TP53 CNA -", "CNV-1 EZH2 (chr7)", "PTEN_del", "CDKN2Adel"],
        "gain": ["+WT1", "MYC CNA +", "EGFRamp"],
        "LOH": ["FLT3 CNA loh"],
        None: ["CBL p.Q408del", "EGFR E746del", "FLT3-ITD", "1:12345:A:-"],
    }
    for kind, labels in kinds.items():
        assert [copy_number_change(label) for label in labels] == [kind] * len(labels)


def test_a_typed_name_means_the_label_or_else_its_like_or_else_its_gene():
    known, table = ["KRAS_p.G12V", "KRAS_p.G13D", "TP53", "TP53 R175H", "3:101"], {"3:101": "VHL"}
    assert labels_meant("TP53", known) == labels_meant("tp53", known) == ["TP53"]
    assert labels_meant("KRAS Gly12Val", known) == ["KRAS_p.G12V"]
    assert labels_meant("kras", known) == ["KRAS_p.G12V", "KRAS_p.G13D"]
    assert labels_meant("chr3_101", known) == labels_meant("VHL", known, table) == ["3:101"]
    assert labels_meant("VHL", ["VHL_3_10183000"]) == ["VHL_3_10183000"]
    assert labels_meant("RAS", known) == labels_meant("", known) == []
    with pytest.raises(RegraftError, match="could be any of 2 labels"):
        label_meant("KRAS", known)
    with pytest.raises(RegraftError, match=r"Did you mean .TP53"):
        label_meant("TP5", known)


def test_a_short_name_belongs_to_one_label():
    long = "ENSMUSG00000002799.6_{}.chr12.{}.G.{}".format
    labels = [long("Jag2", 11290, "C"), long("Muc6", 11111, "C"), long("Muc6", 22222, "C")]
    twins = [long("Fus", 33333, "C"), long("Fus", 33333, "T")]
    assert short_names([*labels, *twins, "KRAS p.G12D", "3:101"], {"3:101": "VHL"}) == {
        **dict(zip(labels, ["Jag2", "Muc6 11111", "Muc6 22222"], strict=True)),
        "3:101": "VHL",
    }


def test_only_numbers_may_be_clusters():
    assert only_numbers(["1", "12"]) and only_numbers(["cluster_1", "Clone 2"])
    assert not only_numbers(["1", "TP53"]) and not only_numbers([])
