"""The wizard's last step: the draft, issuing it, and what became of it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from peaksun.accounts.access import user_of
from peaksun.designs.designer import Designer
from peaksun.designs.projects import StaleProjectError, save_design
from peaksun.designs.rates import Rates
from peaksun.quotes.annex import with_annex
from peaksun.quotes.compose import compose
from peaksun.quotes.issuing import (
    CannotIssueError,
    already_says,
    current_quotation,
    is_only_reworded,
    issue,
)
from peaksun.quotes.mail import has_mail_server
from peaksun.quotes.models import Quotation
from peaksun.quotes.offered_systems import offered_systems
from peaksun.quotes.pdf import PdfUnavailableError
from peaksun.quotes.readiness import blockers, cautions
from peaksun.quotes.views.files import no_pdf
from peaksun.quotes.views.sending import customer_link, is_local, unsent_email
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.pages import render_step, seen_revision


@require_GET
def view(request: HttpRequest, pk: int) -> HttpResponse:
    project, designer, rates = project_for(request, pk), Designer(), Rates.current()
    evaluation = designer.evaluate(project.design)
    current = current_quotation(project)
    link = customer_link(request, current) if current else None
    context: dict[str, object] = {
        "current": current,
        "earlier": Quotation.objects.filter(project=project, superseded_at__isnull=False),
        "link": link,
        "link_is_local": link and is_local(link),
        "has_mail_server": has_mail_server(),
        "email": unsent_email(request) or {"to": project.customer.email},
        "time_zone": rates.company.time_zone,
    }
    if evaluation.sizing:
        offered = offered_systems(evaluation.sizing, designer)
        content = compose(evaluation.sizing, rates, offered=offered)
        context |= {
            "content": content,
            "price": content.price,
            "is_issued": already_says(current, content),
            "is_only_reworded": current
            and is_only_reworded(current, content, project.design, rates.company),
            "lineup": offered,
            "revision": project.revision,
            "blockers": blockers(content),
            "cautions": cautions(content, project.design, designer, offered),
            "outdated": designer.outdated(project.design),
        }
    return render_step(request, project, "quotation", "quotes/step.html", evaluation, **context)


@require_POST
def issue_quotation(request: HttpRequest, pk: int) -> HttpResponse:
    project, rates, user = project_for(request, pk), Rates.current(), user_of(request)
    designer = Designer()
    if not (sizing := designer.evaluate(project.design).sizing):
        return redirect(project)
    offered = offered_systems(sizing, designer)
    content = compose(sizing, rates, user.display_name, offered)
    to_acknowledge = {
        caution.key for caution in cautions(content, project.design, designer, offered)
    }
    try:
        if request.POST.get("fingerprint") != content.fingerprint:
            raise CannotIssueError(
                _("The design or its prices changed after you opened this page. Check it again.")
            )
        if not to_acknowledge <= set(request.POST.getlist("acknowledged")):
            raise CannotIssueError(_("Tick each warning to acknowledge it, or mend it."))
        content = with_annex(content, sizing, rates)
        quotation = issue(project=project, content=content, company=rates.company, issued_by=user)
        messages.success(
            request,
            _("Quotation {number} is issued. It has not been sent yet.").format(number=quotation),
        )
    except CannotIssueError as error:
        messages.error(request, _("Not issued. {reason}").format(reason=error))
    except PdfUnavailableError as error:
        return no_pdf(request, error)
    return redirect("step-quotation", pk)


@require_POST
def drop_option(request: HttpRequest, pk: int) -> HttpResponse:
    project, dropped = project_for(request, pk), request.POST.get("option")
    kept = tuple(
        option for index, option in enumerate(project.design.options) if str(index) != dropped
    )
    try:
        evaluation = Designer().evaluate(project.design.but(options=kept))
        save_design(
            project=project, evaluation=evaluation, seen_revision=seen_revision(request, project)
        )
    except StaleProjectError:
        messages.error(
            request, _("The project changed after you opened this page. Check the options again.")
        )
    return redirect("step-quotation", pk)
