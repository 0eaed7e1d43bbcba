"""Find things on the map's canvas, and read the colours that are really painted there."""

from rash_explorer.plots.picture import Picture

# The map on show. Its root element holds the view, which knows where each node is drawn.
VIEW = """[...document.querySelectorAll('.rx-map')]
    .find(map => map.checkVisibility({visibilityProperty: true}))?.view"""


def expect(locator):
    """Playwright's ``expect``, imported late so that a machine without it can skip these tests."""
    from playwright import sync_api

    return sync_api.expect(locator)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def go_to_step(page, step):
    page.get_by_role("slider", name="Step", exact=True).fill(str(step))


def on_map(page, body, argument=None):
    """Wait until the map is at rest and ``body``, which sees ``view`` and ``arg``, is truthy."""
    script = f"""arg => {{
        const view = {VIEW};
        if (!view || view.frameRequest || !view.scene.camera.width) return false;
        {body}
    }}"""
    return page.wait_for_function(script, arg=argument).json_value()


def node_place(page, label):
    """Return the pixel of the page at the centre of a node."""
    return on_map(
        page,
        """const {scene, stage} = view, node = scene.graph.labels.indexOf(arg);
        stage.scrollIntoView({block: 'nearest'});
        const box = stage.getBoundingClientRect();
        return node >= 0 && [box.x + scene.x[node], box.y + scene.y[node]];""",
        str(label),
    )


def click_node(page, label):
    page.mouse.click(*node_place(page, label))


def click_edge(page, source, target):
    """Click the handle that an edge has under Flip and Remove."""
    place = on_map(
        page,
        """const {graph} = view.scene, box = view.stage.getBoundingClientRect();
        const tag = view.layers.tags.find(tag => graph.describeEdge(tag.edge).startsWith(arg));
        return view.scene.handles && tag && [box.x + tag.at[0], box.y + tag.at[1]];""",
        f"{source} → {target},",
    )
    page.mouse.click(*place)


def expect_colours(page, subject, step, color="awareness"):
    """Wait until the middle of every node has the colour that Python gives it, on a light page."""
    picture = Picture.of(subject)
    colours = picture.scale(color).colours(picture.values(color, step))
    on_map(
        page,
        """const {scene, layers} = view, canvas = layers.canvases.nodes;
        const ratio = canvas.width / scene.camera.width;
        const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        return arg.length === scene.graph.size && arg.every((wanted, node) => {
            const [x, y] = [scene.x[node], scene.y[node]].map(at => Math.floor(at * ratio));
            const at = 4 * (y * canvas.width + x);
            return wanted.every((channel, index) => Math.abs(data[at + index] - channel) <= 4);
        });""",
        [list(bytes.fromhex(colour[1:])) for colour in colours],
    )
