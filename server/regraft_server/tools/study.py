"""study_patients: two methods compared in each patient, or the orders of genes over them all."""

from regraft.api.study import GeneOrders, Study, study
from regraft.render.topics.study import patients, unpaired
from regraft_server import uris
from regraft_server.worker.call import Call
from regraft_server.worker.fitting import Answer, Portion, ask, fitted, rows_part, traces_part
from regraft_server.worker.kept import Kept
from regraft_server.worker.results import summary_line
from regraft_server.worker.sources import arm


def study_patients(call: Call) -> Answer:
    result = study(
        arm(call, "trees_a", only=call["only"]),
        arm(call, "trees_b", only=call["only"]) if call["trees_b"] else None,
        genes=call.words("genes"),
        group_samples=bool(call["group_samples"]),
        match=call["match"],
        rename=call["rename"],
        time_limit=call["time_limit"],
        workers=1,  # so that the cap on calls is also the cap on cores
        progress=call.report_work,
    )
    kept = Kept((result,))
    totals, parts = _methods(result) if isinstance(result, Study) else _orders(result)
    answer = {
        "summary": summary_line(call, kept),
        "handle": call.keep(uris.STUDY, kept),
        "totals": totals,
    }
    notes = traces_part("notes", result.notes, share=0.6)
    return fitted(answer, [notes, *parts], call["max_bytes"])


def _methods(result: Study) -> tuple[dict[str, int], list[Portion]]:
    return dict(result.totals), [
        Portion("unpaired", unpaired(result), ask("unpaired"), lambda: result.unpaired, share=0),
        rows_part("patients", patients(result), share=1),
    ]


def _orders(result: GeneOrders) -> tuple[dict[str, int], list[Portion]]:
    sentences = [pair.sentence for pair in result.pairs]
    return {"patients": result.patients, "failed": len(result.failed)}, [
        Portion("pairs", sentences, ask("pairs"), result.to_rows, share=1)
    ]
