"""The files given to --names and --rename."""

import pytest

import regraft
from regraft.formats import Upload, read_renames
from tests.formats.outline import outlines, refusal

SCITE = "((2,3)1)4"


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "given.txt"
        path.write_bytes(text.encode(encoding))
        return path

    return save


@pytest.mark.parametrize(
    "text",
    [
        "A\nB b\nÇ\n",
        "\r\n A \r\n\r\nB b\r\nÇ",
        '# our panel\n"A"\n"B b"\n"Ç"',
        "A,\nB b,\n,\nÇ,",
        "A,B b,Ç",
        "gene\nA\nB b\nÇ",
        '"","x"\n"1","A"\n"2","B b"\n"3","Ç"',
        "2\tB b\n1\tA\n3\tÇ",
        "sep=;\nOur panel;\nchr;Gene\n7;A\n1;B b\n7;Ç",
        "id\tname\tvar_reads\ns0\tA\t1,2\ns1\tB b\t3,4\ns2\tÇ\t5,6",
        'var_reads,name,id\n"1,2",A,s0\n"3,4",B b,s1\n"5,6",Ç,s2',
        '["A", "B b", "Ç"]',
        '{"clusters": [["A", "B b"], ["Ç"]]}',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_names_however_they_are_listed(saved, text, encoding):
    assert outlines(SCITE, names=saved(text, encoding)) == "*(A(B b Ç))"


def test_which_trees_are_named(saved):
    names = ["A", "B", "C"]
    assert outlines("4 1\n1 2\n1 3", names=names) == "*(A(B C))"
    assert outlines("0 1\n0 2", names=names) == "A(B C)"
    assert outlines("(((1_copy,3)2)1)root;", names=names) == "*(A(B(A_copy C)))"
    assert outlines("(Y)X;", names=names) == "X(Y)"
    assert outlines("(s1,c0)s0;", names=saved("id\tgene\ns1\tB\ns0\tA")) == "A(B c0)"
    assert outlines(SCITE, names=saved("X\nNA\n007")) == "*(X(007 NA))"


def test_names_that_do_not_fit(saved):
    assert "takes 3 names, but 2 were given" in refusal(SCITE, names=["A", "B"])
    assert "The names lack 's1'" in refusal("(s1)s0;", names=saved("id\tname\ns0\tA"))
    assert "several columns" in refusal(SCITE, names=saved("A,ok\nB,ok\nC,ok"))


@pytest.mark.parametrize(
    "text",
    [
        "NA,007\nk ras,KRAS",
        "NA\t007\n\nk ras\tKRAS\n",
        'NA 007\n"k ras" KRAS',
        "NA -> 007\nk ras -> KRAS",
        "sep=;\nNA; 007;\n# a remark\nk ras;KRAS;",
        "old,new\nNA,007\nk ras,KRAS",
        "New name,Old name\n007,NA\nKRAS,k ras",
        "Our spellings,,\nfrom,to,why\nNA,007,typo\nk ras,KRAS,",
        '"","alias","gene"\n"1","NA","007"\n"2","k ras","KRAS"',
    ],
)
def test_renames_however_they_are_listed(saved, text):
    assert read_renames(saved(text, "utf-8-sig")) == {"NA": "007", "k ras": "KRAS"}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n", "The file is empty"),
        ("A,B\nC", "line 2: Each line needs a label and its new name"),
        ("A,B\nC,D\nE,F,G", "line 3: Each line needs"),
        ("A,B\nA,C", "line 2: 'A' is given two names"),
        ("PK\x03\x04", "Save it as CSV"),
    ],
)
def test_renames_that_cannot_be_read(saved, text, message):
    with pytest.raises(regraft.FormatError, match=message):
        read_renames(saved(text))


def test_a_line_with_commas_names_several_mutations_unless_its_number_is_of_one():
    def labels(tree, names):
        return regraft.parse(tree, names=Upload("names.txt", names))[0].label_set

    assert labels("(2,3)1;", b"APC,TP53\nKRAS\nt(9,22)") == {"APC", "TP53", "KRAS", "t(9,22)"}
    assert "APC,TP53" in labels("(2,3)1;", b'"APC,TP53"\nKRAS\nNRAS')
    scite = "digraph G { node [color=deeppink4]; 3 -> 1; 1 -> 2; }"
    assert labels(scite, b"APC,TP53\nKRAS") == {"APC,TP53", "KRAS"}


def test_a_name_for_no_mutation_at_the_root_is_none():
    assert regraft.parse("(1,2)3;", names=["A", "B", "NoMutations"])[0].label_set == {"A", "B"}
