# An agent whose work depends only on the step and the attempt, so that any two runs can be compared.
# $1 is a folder outside the repository.
set -e
outside=$1 step=$PHASEWRIGHT_STEP attempt=$PHASEWRIGHT_ATTEMPT index=phases/$PHASEWRIGHT_PHASE/index.json
cat > /dev/null
echo "start $step $attempt" >> "$outside/sessions"

# Like a development server, it leaves its parent and outlives the session.
(nohup sleep 600 > /dev/null 2>&1 &)

case $step-$attempt in
  0-*)
    mkdir -p src
    echo one > 'src/[id].tsx'
    echo 'TOKEN=1' > .env
    rm -f old.txt
    # The person has changed this file too.
    [ -f edited-by-both.txt ] && echo "the step's" > edited-by-both.txt
    ;;
  1-1) echo wrong > two.txt ;;
  1-*)
    echo two > two.txt
    git add -A
    git commit --quiet --allow-empty -m 'a commit that it was told not to make'
    ;;
  *) echo "$step" > "out$step.txt" ;;
esac

# The claim appears whole or not at all, and is noted only once it has.
sed "/\"name\": *\"s$step\"/s/\"pending\"/\"completed\", \"summary\": \"did $step\"/" "$index" > "$outside/index-$$"
mv "$outside/index-$$" "$index"
echo "claim $step $attempt" >> "$outside/sessions"
