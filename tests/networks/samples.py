"""One small fictional network, saved in the many ways that people save networks."""

import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import scipy.io

import rash_explorer as rx

CASES = Path(__file__).parent / "io" / "cases"
ROWS = [
    ("ana", "bo", 1.0),
    ("ana", "cy", -0.5),
    ("bo", "cy", 0.25),
    ("cy", "ana", -1.0),
    ("cy", "zoë", -0.75),
    ("zoë", "bo", 0.5),
]
NETWORK = rx.SignedNetwork.from_edges(ROWS)
MATRIX = pd.DataFrame(NETWORK.to_scipy().toarray(), NETWORK.nodes, NETWORK.nodes)


def lines(pattern, head="", rows=ROWS):
    """Format each row: u and v are its ends, w its signed strength, a its size, c with a comma."""
    body = (
        pattern.format(
            u=u,
            v=v,
            w=w,
            i=i + 1,
            a=abs(w),
            c=str(w).replace(".", ","),
            s="+" if w > 0 else "-",
            n=1 if w > 0 else -1,
            word="friend" if w > 0 else "foe",
            loud="POSITIVE" if w > 0 else "NEGATIVE",
        )
        for i, (u, v, w) in enumerate(rows)
    )
    return "".join(f"{line}\n" for line in [*filter(None, [head]), *body])


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    return written(book.save)


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(**members):
    def write(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)

    return written(write)


def by_networkx(writer):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(ROWS)
    return written(lambda file: writer(graph, file))


CSV = lines("{u},{v},{w}", "source,target,weight")
TEXTS = {
    "csv": CSV,
    "no header": lines("{u},{v},{w}"),
    "no last line end": CSV.rstrip(),
    "tabs": CSV.replace(",", "\t"),
    "aligned tabs": lines("{u}\t\t{v}\t{w}"),
    "spaces": lines("  {u}   {v} {w} "),
    "tabs and spaces": lines("{u}\t{v} {w}"),
    "bars": CSV.replace(",", "|"),
    "padded": CSV.replace(",", " , "),
    "all quoted": lines('"{u}", "{v}", "{w}"', '"source", "target", "weight"'),
    "semicolons": lines("{u};{v};{c}", "Source;Target;Weight"),
    "semicolons, no header": lines("{u};{v};{c}"),
    "spaces, decimal commas": lines("{u} {v} {c}"),
    "quoted decimal commas": lines('{u},{v},"{c}"', "from,to,value"),
    "separator hint": "sep=;\n" + CSV.replace(",", ";"),
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "blank rows": "\n" + CSV.replace("\n", "\n\n,,\n"),
    "trailing commas": CSV.replace("\n", ",,\n"),
    "comments": "# Ties, 2024\n" + CSV.replace("bo,cy", "% checked, twice\nbo,cy") + "# end\n",
    "remarks": lines("{u} {v} {w} # as told in 2020"),
    "title": "Who likes whom, 2024\nFirst wave;;\n\n" + CSV,
    "padded title": "Who likes whom,,\n,,\n" + CSV,
    "snap": "# Directed graph\n" + lines("{u}\t{v}\t{w}", "# FromNodeId\tToNodeId\tSign"),
    "header in a comment": lines("{w} {v} {u}", "# weight target source"),
    "konect": lines("{u} {v} {w}", "% asym signed\n% 6 4 4"),
    "any order": lines("{w},{v},{u}", "RATING,Ratee,Rater"),
    "long names": lines("{v},{u},{w}", "Target Node,source_id,Edge weight"),
    "numbered names": lines("{w},{u},{v}", "score,user_1,user_2"),
    "gephi": lines("{u},{v},Directed,{i},,{w}", "Source,Target,Type,Id,Label,Weight"),
    "gephi, weights of 1": lines("{u},{v},1,{w}", "Source,Target,Weight,rating"),
    "pandas index": lines("{i},{u},{v},{w}", ",source,target,weight"),
    "r row names": lines('"{i}" "{u}" "{v}" {w}', '"from" "to" "weight"'),
    "extra columns": lines('{i},{u},"met, then\n# parted",{v},-,{w}', "id,from,note,to,memo,value"),
    "unicode minus": CSV.replace("-", "−"),
    "plus signs": lines("{u},{v},{w:+}"),
    "exponents": lines("{u},{v},{w:e}"),
    "sign and strength": lines("{u},{v},{s},{a}", "source,target,sign,strength"),
    "sign and signed weight": lines("{u},{v},{n},{w}", "source,target,sign,weight"),
    "words and strength": lines("{a},{word},{u},{v}", "weight,type,source,target"),
    "loud words": lines("{u},{v},{loud},{a}", "source,target,how they get on,weight"),
    "matrix": MATRIX.to_csv(),
    "matrix, named corner": MATRIX.rename_axis("from/to").to_csv(sep=";", decimal=","),
    "matrix, r": MATRIX.to_csv(sep=" ", index_label=False),
    "matrix, header only": MATRIX.to_csv(index=False),
    "matrix, side only": MATRIX.to_csv(header=False),
    "matrix, mangled header": MATRIX.rename(columns=lambda name: f"{name.upper()}.").to_csv(),
    "matrix, aligned": "  " + MATRIX.to_csv().replace(",", " ,  "),
    "matrix, other order": MATRIX.iloc[:, ::-1].to_csv(sep="\t"),
    "matrix, blanks and title": "Our class\n\n" + MATRIX.where(MATRIX != 0).to_csv(),
    "ucinet": "dl n=4 format=fullmatrix\nlabels:\nana,bo,cy,zoë\ndata:\n"
    + MATRIX.to_csv(sep=" ", header=False, index=False),
}
SAME = {name: text.encode() for name, text in TEXTS.items()} | {
    "utf-8 mark": CSV.encode("utf-8-sig"),
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "utf-16, no mark": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "gzip": gzip.compress(CSV.encode(), mtime=0),
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode()),
    "zip": zipped(ties=CSV),
    "xlsx": workbook(ties=[("From", "To", "Weight"), *ROWS]),
    "xlsx, no header": workbook(ties=ROWS),
    "xlsx, title and margin": workbook(
        ties=[["Our class"], [], [None, "Weight", "From", "To"]]
        + [[None, w, u, v] for u, v, w in ROWS]
    ),
    "xlsx, matrix": written(lambda file: MATRIX.to_excel(file, startrow=2, startcol=1)),
    "graphml": by_networkx(nx.write_graphml),
    "graphml, gzipped": gzip.compress(by_networkx(nx.write_graphml), mtime=0),
    "gexf": by_networkx(nx.write_gexf),
    "gml": by_networkx(nx.write_gml),
    "pajek": by_networkx(nx.write_pajek),
    "networkx edge list": by_networkx(nx.write_edgelist),
}
# These have no labels, so their nodes are numbers.
UNLABELLED = {
    "bare matrix": MATRIX.to_csv(header=False, index=False).encode(),
    "blank diagonal": MATRIX.mask(np.eye(4) > 0).to_csv(header=False, index=False).encode(),
    "numbered matrix": pd.DataFrame(MATRIX.to_numpy()).to_csv().encode(),
    "numbered columns": pd.DataFrame(MATRIX.to_numpy()).to_csv(index=False).encode(),
    "matrix market": written(lambda file: scipy.io.mmwrite(file, NETWORK.to_scipy())),
    "matrix market, array": written(lambda file: scipy.io.mmwrite(file, MATRIX.to_numpy())),
}
VOTES = "".join(
    f"SRC:{source}\nTGT:{target}\nVOT:{vote}\nRES:1\nYEA:{year}\nDAT:{date}\nTXT:{text}\n\n"
    for source, target, vote, year, date, text in [
        ("Ana", "Bo", -1, 2006, "09:15, 2 March 2006", "'''Oppose''', \"this time"),
        ("Ana ", "Bo", 1, 2003, "05:38, 5 Dec 2003", "SRC: my own notes"),
        ("Cy", "Bo", 1, 2006, "", ""),
        ("Cy", "Bo", -1, 2003, "06:00, 5 Dec 2003", ""),
        ("Dee", "Bo", 0, 2006, "10:00, 2 March 2006", "Neutral"),
        ("", "Bo", 1, 2006, "", "unsigned"),
    ]
)
