"""Put finished evidence into a result. Nothing is searched for or decided here."""

from collections.abc import Mapping
from dataclasses import replace

from linkgap.model.community_names import name_communities
from linkgap.model.network import exact, plain
from linkgap.model.result import Fit, Result
from linkgap.modularity.resolution import fit_resolution
from linkgap.modularity.score import as_modularity
from linkgap.solvers.evidence.gathering import Evidence
from linkgap.solvers.evidence.standings import Standing
from linkgap.solvers.explain.fixes import other_questions, reassignment
from linkgap.solvers.explain.link_reasons import explain_answers
from linkgap.solvers.explain.no_answer import Diagnosis, explain_no_answer
from linkgap.solvers.explain.notes import notes
from linkgap.solvers.explain.phrasebook import Phrasebook

OUT_OF_PROPORTION = (
    "An answer this large says that the question does not suit the network, not that the links are missing. "
    "Weigh the groups one by one to see which of them is the trouble, or set aside people who have one contact."
)


def explain(evidence: Evidence) -> Result:
    ledger, instance = evidence.ledger, evidence.instance
    problem, best, book = instance.problem, ledger.best, Phrasebook(instance)
    groups = book.groups()
    known = groups if isinstance(problem.groups, str) else problem.groups
    before, after = (_fit(standing, groups, known) for standing in (evidence.before, evidence.after))
    misplaced = tuple(name for name in groups if name in known and before.communities[name] != known[name])
    diagnosis = Diagnosis("") if best else explain_no_answer(book, evidence)
    answers = explain_answers(book, evidence.answers)
    reassignments = tuple(reassignment(book, saving) for saving in ledger.savings) if best else ()
    statistics = {"misplaced_at_start": len(misplaced), **ledger.statistics, "modularity_gap_left": after.gap}
    if not ledger.every_placement:
        statistics["lower_bound_for_every_placement"] = instance.size(int(ledger.general_bound))
    result = Result(
        problem=problem,
        status=ledger.status,
        size=instance.size(best.size) if best else None,
        lower_bound=instance.size(ledger.lower_bound),
        answers=answers,
        groups=groups,
        placed=problem.unknown_people,
        misplaced=misplaced,
        before=before,
        after=after,
        seconds=ledger.clock.elapsed,
        stages=evidence.stages,
        history=tuple(ledger.history),
        restricted=instance.restricted,
        explanation=diagnosis.explanation,
        fixes=diagnosis.fixes,
        reassignments=reassignments,
        statistics=statistics,
        notes=tuple(notes(evidence)),
        resolution=plain(exact(float(instance.network.resolution))),
        every_placement=ledger.every_placement,
        sentence_parts=book.sentence_parts,
    )
    if not result.out_of_proportion:
        return result
    may_fit = not isinstance(problem.groups, str) and not problem.backend.published
    can_fit = may_fit and problem.settings.resolution != "fit" and fit_resolution(instance.network, instance.target)
    return replace(result, explanation=OUT_OF_PROPORTION, fixes=other_questions(instance, can_fit=bool(can_fit)))


def _fit(standing: Standing, groups: Mapping[str, str], known: Mapping[str, str]) -> Fit:
    communities = groups
    if standing.rival is not None:
        # People without links score the same anywhere, so they stay where the target has them.
        people = zip(groups, standing.rival.tolist(), standing.graph.degrees.tolist(), strict=True)
        communities = {**groups, **name_communities(known, {name: label for name, label, degree in people if degree})}
    own, best, upper_bound = (
        as_modularity(standing.graph, value) for value in (standing.own, standing.best, standing.upper_bound)
    )
    return Fit(own, best, upper_bound, communities)
