"""Who can open a case: its members, and the holders of its share links."""

import streamlit as st

from linkgap.cases import members, shares
from linkgap.cases.members import Member
from linkgap.cases.shares import Share
from linkgap.cases.users import ROLES, Role
from linkgap.cases.values import CaseEntry
from linkgap.model.wording import count
from pages.parts.saving import change_button
from pages.parts.state import database
from pages.parts.text import explained, literal, local_time

ROLE_TITLES: dict[Role, str] = {"reader": "Reader", "editor": "Editor", "owner": "Owner"}
ROLE_MEANINGS = (
    "A **reader** sees the whole case, with its records and real names, and can download results. An **editor** can "
    "also change it, solve, export it and make share links. The **owner** can also choose members and delete it."
)


def show_members(entry: CaseEntry) -> None:
    listed = members.list_members(database(), entry.id)
    if listed:
        st.markdown("Only these people and the administrators can open this case. A share link opens just one result.")
    else:
        st.markdown("This case has no owner, so only the administrators can open it.")
    for member in listed:
        _show_member(entry, member)
    if entry.role == "owner":
        _offer_role(entry)
    st.caption(ROLE_MEANINGS)


def show_links(entry: CaseEntry) -> None:
    links = [share for share in shares.list_case_shares(database(), entry.id) if not share.expired]
    if not links:
        st.markdown("No share link opens a result of this case. Make one with **Share** on the Result page.")
    for share in reversed(links):
        _show_link(share)


def _show_link(share: Share) -> None:
    def revoke() -> None:
        shares.revoke_share(database(), share.token)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_describe_link(share), width="content")
        change_button("Revoke", revoke, key=f"revoke_link_{share.label}", type="tertiary", icon=":material/link_off:")


def _show_member(entry: CaseEntry, member: Member) -> None:
    def remove() -> None:
        members.remove_member(database(), entry.id, member.address)
        _mention_public_links(entry)

    with st.container(horizontal=True, vertical_alignment="center"):
        you = " (you)" if member.address == database().user.id else ""
        st.markdown(f":gray-badge[{ROLE_TITLES[member.role]}] {literal(member.address)}{you}", width="content")
        removable = entry.role == "owner" and member.role != "owner"
        key = f"remove_{entry.id}_{member.address}"
        if removable:
            change_button("Remove", remove, key=key, type="tertiary", icon=":material/close:")


def _mention_public_links(entry: CaseEntry) -> None:
    """A member who has gone may have kept a link."""
    links = [share for share in shares.list_case_shares(database(), entry.id) if share.public and not share.expired]
    if links:
        still_open = count(len(links), "share link still opens", "share links still open")
        st.toast(f"{still_open} for anyone who has one. See **Share links**.", duration="long")


def _offer_role(entry: CaseEntry) -> None:
    with st.form(f"member_{entry.id}", border=False), explained():
        with st.container(horizontal=True, vertical_alignment="bottom"):
            address = st.text_input("Colleague's mail address", help="The one that they sign in with.", width=380)
            role = st.selectbox("Role", ROLES, format_func=ROLE_TITLES.__getitem__, width=140, filter_mode=None)
            submitted = st.form_submit_button("Give this role")
        if submitted and role == "owner":
            _hand_over_dialog(entry, address)
        elif submitted:
            members.set_member(database(), entry.id, address, role)
            st.rerun()


@st.dialog("Hand over this case?")
def _hand_over_dialog(entry: CaseEntry, address: str) -> None:
    effect = " Its present owner becomes an editor, and cannot take it back." if entry.owner else ""
    st.markdown(f"**{literal(entry.name)}** will belong to **{literal(address)}**.{effect}")
    with st.container(horizontal=True), explained():
        if st.button("Leave it as it is"):
            st.rerun()
        if st.button("Hand it over", type="primary"):
            members.set_member(database(), entry.id, address, "owner")
            st.rerun()


def _describe_link(share: Share) -> str:
    names = "codes" if share.anonymous else "real names"
    reach = "anyone who has it" if share.public else "those who can open this case"
    until = f"until {local_time(share.expires)}" if share.expires else "until it is revoked"
    return f"Link `{share.label}` shows run {share.run_number} with {names} to {reach}, {until}."
