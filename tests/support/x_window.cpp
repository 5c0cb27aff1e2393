#include "support/x_window.hpp"

#include <X11/Xatom.h>
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <poll.h>

#include <algorithm>
#include <span>

namespace diorama::test {

XWindow::XWindow(const std::string& display) : display_(XOpenDisplay(display.c_str())) {
    if (display_ == nullptr)
        throw std::runtime_error("cannot open display " + display);
    XSetErrorHandler(
        [](Display*, XErrorEvent*) { return 0; }); // A window may go or shrink between two calls.
}

XWindow::~XWindow() {
    XCloseDisplay(static_cast<Display*>(display_));
}

bool XWindow::find(int process) {
    auto* display = static_cast<Display*>(display_);
    Window unused = 0;
    Window* children = nullptr;
    unsigned count = 0;
    XQueryTree(display, XDefaultRootWindow(display), &unused, &unused, &children, &count);
    for (const Window child : std::span(children, count)) {
        XWindowAttributes attributes{};
        int format = 0;
        unsigned char* owner = nullptr;
        XGetWindowProperty(display, child, XInternAtom(display, "_NET_WM_PID", False), 0, 1, False,
                           XA_CARDINAL, &unused, &format, &unused, &unused, &owner);
        if (owner && *reinterpret_cast<long*>(owner) == process &&
            XGetWindowAttributes(display, child, &attributes) != 0 && attributes.map_state == IsViewable)
            id_ = child;
        XFree(owner);
    }
    XFree(children);
    return id_ != 0;
}

Image XWindow::capture(Size area) const {
    auto* display = static_cast<Display*>(display_);
    if (XWindowAttributes attributes{};
        area.width == 0 && XGetWindowAttributes(display, id_, &attributes) != 0)
        area = {attributes.width, attributes.height};
    XImage* shot = XGetImage(display, id_, 0, 0, area.width, area.height, AllPlanes, ZPixmap);
    if (shot == nullptr)
        return {};
    Image image{area};
    image.data.assign(shot->data, shot->data + area.pixels() * 4);
    for (std::size_t at = 0; at < image.data.size(); at += 4) {
        std::swap(image.data[at], image.data[at + 2]);
        image.data[at + 3] = 255;
    }
    XDestroyImage(shot);
    return image;
}

void XWindow::askToClose() const {
    auto* display = static_cast<Display*>(display_);
    XEvent event{};
    event.xclient = {.type = ClientMessage,
                     .window = id_,
                     .message_type = XInternAtom(display, "WM_PROTOCOLS", False),
                     .format = 32};
    event.xclient.data.l[0] = static_cast<long>(XInternAtom(display, "WM_DELETE_WINDOW", False));
    XSendEvent(display, id_, False, 0, &event);
    XSync(display, False);
}

void XWindow::drop(const fs::path& file) const {
    auto* display = static_cast<Display*>(display_);
    const auto atom = [&](const char* name) { return XInternAtom(display, name, False); };
    const Window source = XCreateSimpleWindow(display, XDefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display, atom("XdndSelection"), source, CurrentTime);
    const auto send = [&](const char* type, long first, Atom second) {
        XEvent event{};
        event.xclient = {.type = ClientMessage, .window = id_, .message_type = atom(type), .format = 32};
        std::ranges::copy(std::array{static_cast<long>(source), first, static_cast<long>(second)},
                          event.xclient.data.l);
        XSendEvent(display, id_, False, 0, &event);
    };
    send("XdndEnter", 5L << 24, atom("text/uri-list"));
    send("XdndDrop", 0, CurrentTime);

    XEvent event{};
    for (pollfd ready{XConnectionNumber(display), POLLIN};
         XCheckTypedEvent(display, SelectionRequest, &event) == False;)
        if (poll(&ready, 1, 60'000) == 0)
            throw std::runtime_error("the window never asked what was dropped");
    const XSelectionRequestEvent request = event.xselectionrequest;
    const std::string uri = "file://" + file.string() + "\r\n";
    XChangeProperty(display, request.requestor, request.property, request.target, 8, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(uri.data()), static_cast<int>(uri.size()));
    event.xselection = {.type = SelectionNotify,
                        .requestor = request.requestor,
                        .selection = request.selection,
                        .target = request.target,
                        .property = request.property};
    XSendEvent(display, request.requestor, False, 0, &event);
    XSync(display, False);
}

} // namespace diorama::test
